# Put POSTGRES_PASSWORD (letters and digits) and CMMS_TIME_ZONE in .env; docs/deployment.md has the rest.
x-service: &service
  restart: unless-stopped
  # Docker keeps logs without limit otherwise, and a long outage would fill the disk with them.
  logging:
    driver: local

x-cmms: &cmms
  <<: *service
  build: .
  env_file: .env  # any other CMMS_ variable goes there too
  environment:
    CMMS_DATABASE_URL: postgresql://cmms:${POSTGRES_PASSWORD:?set it in .env}@postgres/cmms
    CMMS_REDIS_URL: redis://redis:6379/0
    CMMS_TIME_ZONE: ${CMMS_TIME_ZONE:?set the plant's zone in .env, such as Europe/Lisbon}
  volumes:
    - data:/data

# The web process creates and upgrades the tables, so the others wait for it.
x-after-web: &after-web
  web:
    condition: service_healthy

services:
  web:
    <<: *cmms
    command: [cmms, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - ${CMMS_LISTEN:-127.0.0.1:8000}:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://localhost:8000/healthz')"]
      interval: 10s
      start_period: 5m
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_started

  worker:
    <<: *cmms
    # Workers agree through the database, and need not talk to each other.
    command: [celery, -A, cmms, worker, --without-mingle, --without-gossip, --without-heartbeat, --loglevel, warning]
    depends_on: *after-web

  beat:
    <<: *cmms
    command: [celery, -A, cmms, beat, --loglevel, warning]
    depends_on: *after-web

  postgres:
    <<: *service
    image: postgres:17
    # A client that vanishes or freezes inside a transaction must not keep its locks for hours.
    command: [postgres, -c, tcp_keepalives_idle=60, -c, tcp_keepalives_interval=10, -c, idle_in_transaction_session_timeout=15min]
    shm_size: 256mb  # parallel work outgrows Docker's 64 MB
    stop_grace_period: 1m
    environment:
      POSTGRES_USER: cmms
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, localhost, -U, cmms]
      interval: 5s
      retries: 20

  # Holds only nudges and cache, so it keeps nothing on disk. When full, it drops only what expires anyway.
  redis:
    <<: *service
    image: redis:7
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, volatile-lru]

volumes:
  data:
  postgres:
