# A whole cluster on one machine. See docs/cluster.md.
name: counterfoil

x-service: &service
  build:
    context: .
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  stop_grace_period: 30s
  deploy:
    replicas: 2
  env_file: [{ path: counterfoil.env, required: false }]
  environment:
    COUNTERFOIL_ADMIN_TOKEN: ${COUNTERFOIL_ADMIN_TOKEN:?set it to at least 16 random characters}
    COUNTERFOIL_POSTGRES_URL: postgres://counterfoil:${POSTGRES_PASSWORD:?set it to random letters and digits}@postgres:5432/counterfoil
    COUNTERFOIL_KAFKA_BROKERS: kafka:19092
    # The switch: COMPOSE_PROFILES=kurrentdb, the only profile, starts KurrentDB and puts the log there.
    COUNTERFOIL_KURRENTDB_URL: ${COMPOSE_PROFILES:+kurrentdb://kurrentdb:2113?tls=false}
  depends_on: [postgres, kafka]
  healthcheck:
    test:
      - CMD
      - node
      - -e
      - "fetch('http://127.0.0.1:4680/health/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"
    interval: 10s
    timeout: 10s
    start_period: 2m

services:
  command:
    <<: *service
    command: [service, command]
  report:
    <<: *service
    command: [service, report]
  relay:
    <<: *service
    command: [service, relay]
  balance-projector:
    <<: *service
    command: [service, balance-projector]
  price-projector:
    <<: *service
    command: [service, price-projector]

  document-projector:
    <<: *service
    command: [service, document-projector]

  proxy:
    image: nginxinc/nginx-unprivileged:1.28-alpine
    restart: unless-stopped
    ports: ['127.0.0.1:4680:8080']
    environment:
      NGINX_ENTRYPOINT_LOCAL_RESOLVERS: '1'
      COMMAND_ADDRESS: command:4680
      REPORT_ADDRESS: report:4680
    volumes: ['./deploy/proxy.conf.template:/etc/nginx/templates/default.conf.template:ro']
    depends_on: [command, report]

  postgres:
    image: postgres:17-bookworm
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: counterfoil
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to random letters and digits}
    volumes: ['postgres:/var/lib/postgresql/data']

  # It has no authentication, so its port is open to this machine only.
  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    ports: ['127.0.0.1:9092:9092']
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ['kafka:/var/lib/kafka/data']

  # Insecure mode has no authentication, so no port is published.
  kurrentdb:
    profiles: [kurrentdb]
    image: docker.kurrent.io/kurrent-latest/kurrentdb:25.1.0
    restart: unless-stopped
    environment:
      KURRENTDB_CLUSTER_SIZE: '1'
      KURRENTDB_INSECURE: 'true'
      KURRENTDB_NODE_PORT: '2113'
    volumes: ['kurrentdb:/var/lib/kurrentdb']

volumes:
  postgres:
  kafka:
  kurrentdb:
