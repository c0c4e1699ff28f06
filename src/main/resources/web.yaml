# How the service meets the network. docs/access.md and docs/api.md explain the settings.
server:
  address: 127.0.0.1
  tomcat:
    # Also bounds one blocked read or write, so a client that stalls is dropped.
    connection-timeout: 30s
    accept-count: 1000
    max-keep-alive-requests: 10000
    # A client that sends its whole body before it reads must still see the 413.
    max-swallow-size: 1GB
    threads:
      max: 400

spring:
  web:
    resources:
      cache:
        use-last-modified: false
        cachecontrol:
          # The page's modules have no version in their names.
          no-cache: true
  servlet:
    multipart:
      # Upload reads the parts itself: the container would hold plain fields on the heap.
      enabled: false
  mvc:
    async:
      # A ?wait= ends by its own clock.
      request-timeout: -1
    formcontent:
      filter:
        enabled: false
    servlet:
      load-on-startup: 1

springdoc:
  writer-with-default-pretty-printer: true
  override-with-generic-response: false
  api-docs:
    enabled: true
  swagger-ui:
    enabled: true
    disable-swagger-default-url: true
    try-it-out-enabled: true
