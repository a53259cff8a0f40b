# See docs/deployment.md. The two passwords come from a file named .env beside this one.
name: metacentre

x-metacentre: &metacentre
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    DATABASE_URL: postgresql://metacentre:${POSTGRES_PASSWORD:?set it in .env}@postgres/metacentre
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis/0
    METACENTRE_CACHE_MB: ${METACENTRE_CACHE_MB:-}
    METACENTRE_HOSTS: ${METACENTRE_HOSTS:-}
    METACENTRE_HTTPS: ${METACENTRE_HTTPS:-}
    METACENTRE_TIME_ZONE: ${METACENTRE_TIME_ZONE:-}

services:
  web:
    <<: *metacentre
    command: [metacentre, serve, --web-only, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:8000:8000
    volumes:
      - data:/data
      - cache:/data/cache
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 10s
      start_period: 5m

  # docker compose up --detach --scale worker=3
  worker:
    <<: *metacentre
    command: [metacentre, worker]
    volumes:
      - cache:/data/cache
    depends_on:
      web: {condition: service_healthy}  # it has migrated the database by then
    healthcheck:
      test: [CMD-SHELL, "find /data/last-sweep -mmin -2 | grep -q ."]
      interval: 30s
      start_period: 5m

  postgres:
    image: postgres:15
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: metacentre
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    command: [postgres, -c, max_connections=300]
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, metacentre]
      interval: 5s
      start_period: 1m

  # Nothing in Redis needs keeping: the jobs are rows in PostgreSQL, and lost messages are sent again.
  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

volumes:
  cache:
  data:
  postgres:
