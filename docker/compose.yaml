# PostgreSQL and two nodes, on ports 8081 and 8082 of this machine.
#
#   export COSTATE_KEY=$(openssl rand -hex 24) POSTGRES_PASSWORD=$(openssl rand -hex 24)
#   docker compose -f docker/compose.yaml up --build
#
# Keep the password: the database takes it only when its volume is created.
name: costate

x-node: &node
  build: ..
  restart: unless-stopped
  stop_grace_period: 45s
  mem_limit: 1g
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/costate
    SPRING_DATASOURCE_USERNAME: costate
    SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    COSTATE_ACCESS_KEYS_LAB: ${COSTATE_KEY:?set COSTATE_KEY to a secret of 16 characters or more}

services:
  postgres:
    image: postgres:17-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: costate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens only on a socket.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=costate"]
      interval: 2s
      retries: 30

  node-1:
    <<: *node
    ports:
      - "127.0.0.1:8081:8080"

  node-2:
    <<: *node
    ports:
      - "127.0.0.1:8082:8080"

volumes:
  database:
