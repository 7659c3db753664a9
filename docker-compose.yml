# A team's install. The secrets come from a file named .env: see docs/deployment.md.
name: tdtsp

x-tdtsp: &tdtsp
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    TDTSP_SECRET_KEY: ${TDTSP_SECRET_KEY:?set it in .env}
    TDTSP_ALLOWED_HOSTS: ${TDTSP_ALLOWED_HOSTS:?set it in .env}
    TDTSP_DATABASE_URL: postgres://tdtsp:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/tdtsp
    TDTSP_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    # A container is on UTC, and would take the wrong day for today. TDTSP_TIME_ZONE in .env comes before this.
    TZ: ${TZ:-}

services:
  web:
    <<: *tdtsp
    command: [tdtsp, web, --host, 0.0.0.0, --port, "8000"]
    ports:
      - ${PUBLISH:-127.0.0.1:8000}:8000
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      # /health also fails without workers, which is no fault of this container: it looks at the database alone.
      test:
        - CMD
        - python
        - -c
        - |
          import http.client, json, sys
          web = http.client.HTTPConnection("127.0.0.1:8000", timeout=10)
          web.request("GET", "/health")
          sys.exit(not json.load(web.getresponse())["database"])
      interval: 10s
      timeout: 15s
      start_period: 60s

  worker:
    <<: *tdtsp
    command: [tdtsp, worker]
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      test: [CMD, tdtsp, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  redis:
    image: redis:7.2-alpine
    restart: unless-stopped
    # It keeps nothing: the jobs are in the database.
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli -p 6379 ping | grep PONG]
      interval: 5s

  postgres:
    image: postgres:15-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: tdtsp
      POSTGRES_DB: tdtsp
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, tdtsp]
      interval: 5s

volumes:
  database:
