package org.costate.job.store;

import com.zaxxer.hikari.HikariDataSource;
import java.time.Clock;
import java.time.Duration;
import org.costate.job.disk.Durability;
import org.costate.job.disk.EmbeddedDatabase;
import org.costate.job.disk.ServerDurability;
import org.flywaydb.core.Flyway;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.flyway.autoconfigure.FlywayMigrationStrategy;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** The database, its connections and migrations, and the clock that dates the rows. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(StoreSettings.class)
class StoreConfiguration {
  /** A node that is paused inside a transaction must not keep a job's row locked. */
  private static final String IDLE_TRANSACTION_LIMIT =
      "set idle_in_transaction_session_timeout = '10s'";

  /** A connection whose packets vanish must not hold a thread for good. */
  private static final String SOCKET_TIMEOUT_SECONDS = "30";

  @Bean
  Durability durability(DataSourceProperties properties, StoreSettings settings) {
    return StringUtils.hasText(properties.getUrl())
        ? new ServerDurability()
        : EmbeddedDatabase.open(
            settings.dataDir(), properties.getUsername(), properties.getPassword());
  }

  @Bean
  HikariDataSource dataSource(
      DataSourceProperties properties, Durability durability, Environment environment) {
    HikariDataSource pool = newPool(properties);
    if (durability instanceof EmbeddedDatabase embedded) {
      pool.setJdbcUrl(embedded.url());
    } else if (isPostgres(properties)) {
      pool.setConnectionInitSql(IDLE_TRANSACTION_LIMIT);
      pool.addDataSourceProperty("socketTimeout", SOCKET_TIMEOUT_SECONDS);
    }
    return configured(pool, environment);
  }

  /**
   * On PostgreSQL a migration gets connections without the pool's time limits. It may take long,
   * and Flyway holds its lock in a second transaction that is idle all that time.
   */
  @Bean
  FlywayMigrationStrategy migration(DataSourceProperties properties, Environment environment) {
    return flyway -> {
      // A user who sets spring.flyway.url or user has given Flyway connections of its own.
      if (!isPostgres(properties)
          || !(flyway.getConfiguration().getDataSource() instanceof HikariDataSource)) {
        flyway.migrate();
        return;
      }
      try (HikariDataSource patient = configured(newPool(properties), environment)) {
        Flyway.configure(flyway.getConfiguration().getClassLoader())
            .configuration(flyway.getConfiguration())
            .dataSource(patient)
            .load()
            .migrate();
      }
    };
  }

  /** Ticks in microseconds, which is what both databases keep. */
  @Bean
  Clock clock() {
    return Clock.tick(Clock.systemUTC(), Duration.ofNanos(1000));
  }

  private static boolean isPostgres(DataSourceProperties properties) {
    return StringUtils.startsWithIgnoreCase(properties.getUrl(), "jdbc:postgresql:");
  }

  private static HikariDataSource newPool(DataSourceProperties properties) {
    var pool = new HikariDataSource();
    pool.setJdbcUrl(properties.getUrl());
    pool.setUsername(properties.getUsername());
    pool.setPassword(properties.getPassword());
    return pool;
  }

  private static HikariDataSource configured(HikariDataSource pool, Environment environment) {
    Binder.get(environment).bind("spring.datasource.hikari", Bindable.ofInstance(pool));
    return pool;
  }
}
