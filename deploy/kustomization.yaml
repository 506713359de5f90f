# The services and the proxy. PostgreSQL, Kafka and the Secret "counterfoil" are yours to provide: see docs/cluster.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: counterfoil
resources:
  - kubernetes/services.yaml
  - kubernetes/proxy.yaml
images:
  - name: counterfoil
    # Where you pushed the image.
    newName: counterfoil
    newTag: 0.1.0
configMapGenerator:
  - name: counterfoil
    literals:
      - COUNTERFOIL_KAFKA_BROKERS=kafka:9092
      # Keeps the cluster, during a rollout too, within the 100 connections that PostgreSQL allows by default.
      - COUNTERFOIL_POSTGRES_CONNECTIONS=3
  - name: counterfoil-proxy
    files:
      - default.conf.template=proxy.conf.template
