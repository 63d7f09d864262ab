# Once: docker compose run --rm setup
# Then: docker compose up -d
x-common: &common
  build: .
  # Only to join the socket's group. The entry point then becomes an ordinary user, without capabilities.
  user: "0"
  cap_drop: [ALL]
  cap_add: [SETUID, SETGID]
  security_opt: ["no-new-privileges:true"]
  read_only: true
  tmpfs: [/tmp]

# Whoever holds this socket controls the engine's machine: see docs/deployment.md.
x-socket: &socket
  type: bind
  source: ${DUNDER_DOCKER_SOCKET:-/var/run/docker.sock}
  target: /var/run/docker.sock
  # Without this, a mistyped path would be created, as a folder that belongs to root.
  bind: { create_host_path: false }

services:
  dunder:
    <<: *common
    restart: unless-stopped
    environment:
      DUNDER_COMPOSE_SERVICE: dunder
      DOCKER_HOST: unix:///var/run/docker.sock
      DISCORD_TOKEN: ${DISCORD_TOKEN:-}
      DISCORD_API_URL: ${DISCORD_API_URL:-}
      DUNDER_PYTHON_IMAGE: ${DUNDER_PYTHON_IMAGE:-}
      DUNDER_BUILD_NETWORK: ${DUNDER_BUILD_NETWORK:-}
      DUNDER_RUNTIME: ${DUNDER_RUNTIME:-}
      DUNDER_JOBS: ${DUNDER_JOBS:-}
      DUNDER_MAX_WAITING: ${DUNDER_MAX_WAITING:-}
      DUNDER_BACKUPS: ${DUNDER_BACKUPS:-}
      DUNDER_ERASE_OLD_DATA: ${DUNDER_ERASE_OLD_DATA:-}
      DUNDER_PUBLIC_URL: ${DUNDER_PUBLIC_URL:-}
      # With an address, the editor listens inside Compose's network. The port is not published on the machine.
      DUNDER_WEB_HOST: 0.0.0.0
      LOG_LEVEL: ${LOG_LEVEL:-}
    volumes: [data:/data, *socket]
    stop_grace_period: 30s
    logging: &logging
      driver: json-file
      options: { max-size: 10m, max-file: "3" }

  # HTTPS for the web editor. It starts only with COMPOSE_PROFILES=caddy in .env, which the set-up writes.
  caddy:
    image: caddy:2
    profiles: [caddy]
    restart: unless-stopped
    cap_drop: [ALL]
    cap_add: [NET_BIND_SERVICE]
    security_opt: ["no-new-privileges:true"]
    read_only: true
    tmpfs: [/config]
    environment:
      DUNDER_PUBLIC_URL: ${DUNDER_PUBLIC_URL:-}
      DUNDER_UPSTREAM: dunder:8723
    ports: ["80:80", "443:443", "443:443/udp"]
    volumes: [./Caddyfile:/etc/caddy/Caddyfile:ro, certificates:/data]
    logging: *logging

  # Only this service sees the folder, in which it reads and writes .env. Its profile keeps `up` from starting it.
  setup:
    <<: *common
    profiles: [setup]
    command: setup
    working_dir: /project
    environment:
      DUNDER_COMPOSE_SERVICE: setup
      DOCKER_HOST: unix:///var/run/docker.sock
    volumes: [.:/project, *socket]

volumes:
  data:
  certificates:
