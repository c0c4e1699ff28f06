package org.costate.job.store;

import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.util.StringUtils;

/** The connection pool, and the clock that dates the rows. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(StoreSettings.class)
// A read of one row needs no transaction, and polling is mostly such reads.
@EnableJpaRepositories(enableDefaultTransactions = false)
class StoreConfiguration {
  /**
   * H2 loses its last commits on a kill unless it writes them at once (WRITE_DELAY) and never into
   * reused space (REUSE_SPACE), which H2CrashTest guards. It must not close on exit, because Spring
   * closes it after the workers have stored their points.
   */
  private static final String H2_OPTIONS =
      ";WRITE_DELAY=0;REUSE_SPACE=FALSE;LOCK_TIMEOUT=10000"
          + ";QUERY_CACHE_SIZE=64;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0";

  /** A node that is paused inside a transaction must not keep a job's row locked. */
  private static final String IDLE_TRANSACTION_LIMIT =
      "set idle_in_transaction_session_timeout = '10s'";

  /** A connection whose packets vanish must not hold a thread for good. */
  private static final String SOCKET_TIMEOUT_SECONDS = "30";

  @Bean
  HikariDataSource dataSource(
      DataSourceProperties properties, StoreSettings settings, Environment environment) {
    String url = properties.getUrl();
    if (url == null || !StringUtils.hasText(url)) {
      url = embeddedUrl(settings.dataDir());
    }
    var pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    pool.setUsername(properties.getUsername());
    pool.setPassword(properties.getPassword());
    if (url.startsWith("jdbc:postgresql:")) {
      pool.setConnectionInitSql(IDLE_TRANSACTION_LIMIT);
      pool.addDataSourceProperty("socketTimeout", SOCKET_TIMEOUT_SECONDS);
    }
    Binder.get(environment).bind("spring.datasource.hikari", Bindable.ofInstance(pool));
    return pool;
  }

  /** Ticks in microseconds, which is what both databases keep. */
  @Bean
  Clock clock() {
    return Clock.tick(Clock.systemUTC(), Duration.ofNanos(1000));
  }

  static String embeddedUrl(String dataDir) {
    Path file = Path.of(dataDir).toAbsolutePath().resolve("costate");
    if (file.toString().contains(";")) {
      throw new IllegalArgumentException("costate.data-dir cannot hold a semicolon: " + dataDir);
    }
    return "jdbc:h2:file:" + file + H2_OPTIONS;
  }
}
