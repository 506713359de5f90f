# One list, so that the services can share their settings by YAML anchors.
apiVersion: v1
kind: List
items:
  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: counterfoil-command }
    spec:
      replicas: 2
      selector: { matchLabels: { app: counterfoil-command } }
      template:
        metadata: { labels: { app: counterfoil-command } }
        spec:
          # Service links would add variables that begin with COUNTERFOIL_.
          enableServiceLinks: false
          automountServiceAccountToken: false
          containers:
            - name: command
              image: counterfoil
              args: [service, command]
              envFrom: &settings
                - configMapRef: { name: counterfoil }
                - secretRef: { name: counterfoil }
              ports: &ports [{ name: http, containerPort: 4680 }]
              # A service listens only once it has reached PostgreSQL.
              startupProbe: &startup
                httpGet: { path: /health/live, port: http }
                periodSeconds: 2
                failureThreshold: 300
              livenessProbe: &live
                httpGet: { path: /health/live, port: http }
                timeoutSeconds: 10
                failureThreshold: 6
              readinessProbe: &ready
                httpGet: { path: /health/ready, port: http }
                periodSeconds: 5
                timeoutSeconds: 5
              # Lets the pod leave its Service before it stops taking connections.
              lifecycle: &lifecycle { preStop: { exec: { command: [sleep, '3'] } } }
              resources: &resources { requests: { cpu: 100m, memory: 256Mi } }
              securityContext: &security
                runAsNonRoot: true
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: { drop: [ALL] }
                seccompProfile: { type: RuntimeDefault }
  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: counterfoil-report }
    spec:
      replicas: 2
      selector: { matchLabels: { app: counterfoil-report } }
      template:
        metadata: { labels: { app: counterfoil-report } }
        spec:
          enableServiceLinks: false
          automountServiceAccountToken: false
          containers:
            - name: report
              image: counterfoil
              args: [service, report]
              envFrom: *settings
              ports: *ports
              startupProbe: *startup
              livenessProbe: *live
              readinessProbe: *ready
              lifecycle: *lifecycle
              resources: *resources
              securityContext: *security
  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: counterfoil-relay }
    spec:
      replicas: 2
      selector: { matchLabels: { app: counterfoil-relay } }
      template:
        metadata: { labels: { app: counterfoil-relay } }
        spec:
          enableServiceLinks: false
          automountServiceAccountToken: false
          containers:
            - name: relay
              image: counterfoil
              args: [service, relay]
              envFrom: *settings
              ports: *ports
              startupProbe: *startup
              livenessProbe: *live
              readinessProbe: *ready
              lifecycle: *lifecycle
              resources: *resources
              securityContext: *security
  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: counterfoil-balance-projector }
    spec:
      replicas: 2
      selector: { matchLabels: { app: counterfoil-balance-projector } }
      template:
        metadata: { labels: { app: counterfoil-balance-projector } }
        spec:
          enableServiceLinks: false
          automountServiceAccountToken: false
          containers:
            - name: balance-projector
              image: counterfoil
              args: [service, balance-projector]
              envFrom: *settings
              ports: *ports
              startupProbe: *startup
              livenessProbe: *live
              readinessProbe: *ready
              lifecycle: *lifecycle
              resources: *resources
              securityContext: *security
  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: counterfoil-price-projector }
    spec:
      replicas: 2
      selector: { matchLabels: { app: counterfoil-price-projector } }
      template:
        metadata: { labels: { app: counterfoil-price-projector } }
        spec:
          enableServiceLinks: false
          automountServiceAccountToken: false
          containers:
            - name: price-projector
              image: counterfoil
              args: [service, price-projector]
              envFrom: *settings
              ports: *ports
              startupProbe: *startup
              livenessProbe: *live
              readinessProbe: *ready
              lifecycle: *lifecycle
              resources: *resources
              securityContext: *security
  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: counterfoil-document-projector }
    spec:
      replicas: 2
      selector: { matchLabels: { app: counterfoil-document-projector } }
      template:
        metadata: { labels: { app: counterfoil-document-projector } }
        spec:
          enableServiceLinks: false
          automountServiceAccountToken: false
          containers:
            - name: document-projector
              image: counterfoil
              args: [service, document-projector]
              envFrom: *settings
              ports: *ports
              startupProbe: *startup
              livenessProbe: *live
              readinessProbe: *ready
              lifecycle: *lifecycle
              resources: *resources
              securityContext: *security
  - apiVersion: v1
    kind: Service
    metadata: { name: counterfoil-command }
    spec:
      selector: { app: counterfoil-command }
      ports: [{ name: http, port: 4680, targetPort: http }]
  - apiVersion: v1
    kind: Service
    metadata: { name: counterfoil-report }
    spec:
      selector: { app: counterfoil-report }
      ports: [{ name: http, port: 4680, targetPort: http }]
