# docs/production.md describes every costate.* setting.
spring:
  application.name: costate
  config.import: optional:classpath:web.yaml
  main.banner-mode: "off"
  autoconfigure.exclude:
    # The web package answers errors and checks keys itself.
    - org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
    - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
    # Nothing uses these, and each lengthens the start.
    - org.springframework.boot.actuate.autoconfigure.endpoint.jackson.Jackson2EndpointAutoConfiguration
    - org.springframework.boot.autoconfigure.aop.AopAutoConfiguration
    - org.springframework.boot.autoconfigure.task.TaskSchedulingAutoConfiguration
    - org.springframework.boot.jdbc.autoconfigure.DataSourceInitializationAutoConfiguration
    - org.springframework.boot.jdbc.autoconfigure.JdbcClientAutoConfiguration
    - org.springframework.boot.micrometer.metrics.autoconfigure.logging.log4j2.Log4J2MetricsAutoConfiguration
    - org.springframework.boot.persistence.autoconfigure.PersistenceExceptionTranslationAutoConfiguration
    - org.springdoc.core.configuration.SpringDocSecurityConfiguration
  datasource.hikari:
    maximum-pool-size: 12
    minimum-idle: 2
    connection-timeout: 5000
    validation-timeout: 2000
  lifecycle.timeout-per-shutdown-phase: 15s

management:
  endpoints.web.exposure.include: health,prometheus
  endpoint.health:
    probes.enabled: true
    group.readiness.include: readinessState,db,disk
  # Timing each filter costs more than a poll itself.
  observations.enable.spring.security: false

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
