package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.costate.job.disk.DiskFullException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresFaultsTest {
  @Test
  void aMigrationMayOutlastThePoolsLimitOnIdleTransactions(@TempDir Path folder)
      throws IOException {
    Files.writeString(
        folder.resolve("V999__slow.sql"), "select pg_sleep(11); create table migrated (id int);");
    Postgres database = Postgres.create();

    try (var node =
        TestNode.start(
            database.arguments(),
            "--spring.flyway.locations=classpath:db/migration,filesystem:" + folder)) {
      database.execute("select * from migrated");
      assertThat(node.end(node.submit(Decay.quick())).status()).isEqualTo(JobStatus.SUCCEEDED);
    }
  }

  @Test
  void aServerThatReportsAFullDiskIsNamedAndFailsReadiness() {
    Postgres database = Postgres.create();
    try (var node = TestNode.start(database.arguments())) {
      database.execute(
          """
          create function refuse() returns trigger language plpgsql as
            $$ begin raise exception using errcode = 'disk_full'; end $$;
          create trigger full_disk before insert on job execute function refuse()
          """);

      assertThatThrownBy(() -> node.submit(Decay.quick())).isInstanceOf(DiskFullException.class);
      assertThat(node.context().getBean(DiskHealth.class).health().getStatus().getCode())
          .isEqualTo("DOWN");
    }
  }
}
