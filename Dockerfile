FROM eclipse-temurin:17-jdk AS build
WORKDIR /build
COPY mvnw pom.xml ./
COPY .mvn .mvn
COPY examples examples
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 ./mvnw -B -q -Dmaven.test.skip=true package
# Unpacked, the service starts sooner, and its libraries are a layer that seldom changes.
RUN java -Djarmode=tools -jar target/costate.jar extract --destination unpacked

FROM eclipse-temurin:17-jre
RUN useradd --system --uid 10001 --no-create-home costate && install -d -o costate /data
COPY --from=build /build/unpacked/lib /app/lib
COPY --from=build /build/unpacked/costate.jar /app/costate.jar
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
# On this address the service starts only with a key, such as COSTATE_ACCESS_KEYS_LAB.
ENV SERVER_ADDRESS=0.0.0.0 COSTATE_DATADIR=/data
# The image needs no HTTP client: bash can ask.
HEALTHCHECK --start-period=60s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${SERVER_PORT:-8080} && printf 'GET /actuator/health/readiness HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -1 <&3 | grep -q ' 200'"]
# After an OutOfMemoryError a fresh process is safer than a damaged one, and no job is lost.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", "-jar", "/app/costate.jar"]
