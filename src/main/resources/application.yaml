# docs/production.md describes every costate.* setting.
spring:
  application.name: costate
  config.import: optional:classpath:web.yaml
  main.banner-mode: "off"
  autoconfigure.exclude:
    # The job package builds the scheduler itself, because its pool grows and may be empty.
    - com.github.kagkarlsson.scheduler.boot.autoconfigure.DbSchedulerAutoConfiguration
    - com.github.kagkarlsson.scheduler.boot.autoconfigure.DbSchedulerActuatorAutoConfiguration
    - com.github.kagkarlsson.scheduler.boot.autoconfigure.DbSchedulerMetricsAutoConfiguration
    # The web package answers errors and checks keys itself.
    - org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
    - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
  datasource.hikari:
    maximum-pool-size: 12
    minimum-idle: 2
    connection-timeout: 5000
    validation-timeout: 2000
  jpa:
    open-in-view: false
    hibernate.ddl-auto: none
  lifecycle.timeout-per-shutdown-phase: 15s

management:
  endpoints.web.exposure.include: health,prometheus
  endpoint.health:
    probes.enabled: true
    group.readiness.include: readinessState,db
  # Timing each filter and each query costs more than a poll itself.
  observations.enable.spring.security: false
  metrics.data.repository.autotime.enabled: false

logging:
  level:
    root: warn
    org.costate: info
    # Flyway warns of every H2 release that is newer than itself.
    org.flywaydb: error
    # Both databases keep the zone of a time, which is all that this warning asks.
    com.github.kagkarlsson.scheduler.jdbc.AutodetectJdbcCustomization: error
    # In an outage these print a stack trace at each attempt. The job package says it once.
    com.github.kagkarlsson.scheduler.Scheduler: error
    com.github.kagkarlsson.scheduler.RunAndLogErrors: "off"
    com.github.kagkarlsson.scheduler.RunUntilShutdown: "off"
    com.github.kagkarlsson.scheduler.jdbc.JdbcTaskRepository: error
    com.zaxxer.hikari.pool.PoolBase: error
    com.zaxxer.hikari.pool.ProxyConnection: error
    # A repeated idempotency key is found by the unique index, and is no fault.
    org.hibernate.orm.jdbc.error: error
