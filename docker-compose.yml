# Put POSTGRES_PASSWORD (letters and digits) and CMMS_TIME_ZONE in .env; docs/deployment.md has the rest.
x-cmms: &cmms
  build: .
  restart: unless-stopped
  environment:
    CMMS_DATABASE_URL: postgresql://cmms:${POSTGRES_PASSWORD:?set it in .env}@postgres/cmms
    CMMS_REDIS_URL: redis://redis:6379/0
    CMMS_TIME_ZONE: ${CMMS_TIME_ZONE:?set the plant's zone in .env, such as Europe/Lisbon}
    CMMS_PUBLIC_URL: ${CMMS_PUBLIC_URL:-}
    CMMS_CURRENCY: ${CMMS_CURRENCY:-}
    CMMS_EMAIL_URL: ${CMMS_EMAIL_URL:-}
    CMMS_EMAIL_FROM: ${CMMS_EMAIL_FROM:-}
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
    command: [celery, -A, cmms, worker, --concurrency, "4", --loglevel, warning]
    depends_on: *after-web

  beat:
    <<: *cmms
    command: [celery, -A, cmms, beat, --loglevel, warning]
    depends_on: *after-web

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: cmms
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, localhost, -U, cmms]
      interval: 5s
      retries: 20

  # Holds only nudges and cache, so it keeps nothing on disk.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]

volumes:
  data:
  postgres:
