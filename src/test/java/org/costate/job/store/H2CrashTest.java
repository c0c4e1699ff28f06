package org.costate.job.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A copy of an open database's file is what a kill would leave. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "An open file cannot be copied there.")
class H2CrashTest {
  @TempDir Path root;

  @Test
  void noCommitIsLostOverKillAfterKill() throws Exception {
    var random = new Random(1);
    int committed = 0;
    for (int life = 0; life < 60; life++) {
      // H2 would reuse space after 45 s. Sooner, the test meets what an old file meets.
      String url =
          StoreConfiguration.embeddedUrl(root.resolve("life" + life).toString())
              + ";RETENTION_TIME=50";
      try (var connection = DriverManager.getConnection(url)) {
        Statement sql = connection.createStatement();
        sql.execute("create table if not exists counted (id int primary key, done boolean)");
        var last = sql.executeQuery("select coalesce(max(id), 0) from counted");
        last.next();
        assertThat(last.getInt(1)).as("after kill %d", life).isEqualTo(committed);
        for (int left = random.nextInt(40); left >= 0; left--) {
          committed++;
          sql.execute("insert into counted values (" + committed + ", false)");
          sql.execute("update counted set done = true where id = " + committed);
          sql.execute("delete from counted where id < " + (committed - 20));
          Thread.sleep(1);
        }
        Path next = Files.createDirectory(root.resolve("life" + (life + 1)));
        Path file = root.resolve("life" + life).resolve("costate.mv.db");
        Files.copy(file, next.resolve("costate.mv.db"));
        sql.execute("shutdown immediately");
        Files.delete(file);
      }
    }
  }
}
