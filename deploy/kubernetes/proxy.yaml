apiVersion: apps/v1
kind: Deployment
metadata: { name: counterfoil-proxy }
spec:
  replicas: 2
  selector: { matchLabels: { app: counterfoil-proxy } }
  template:
    metadata: { labels: { app: counterfoil-proxy } }
    spec:
      automountServiceAccountToken: false
      containers:
        - name: proxy
          image: nginxinc/nginx-unprivileged:1.28-alpine
          env:
            - { name: NGINX_ENTRYPOINT_LOCAL_RESOLVERS, value: '1' }
            - { name: NAMESPACE, valueFrom: { fieldRef: { fieldPath: metadata.namespace } } }
            # In full, because nginx does not use the resolver's search domains.
            - { name: COMMAND_ADDRESS, value: 'counterfoil-command.$(NAMESPACE).svc.cluster.local:4680' }
            - { name: REPORT_ADDRESS, value: 'counterfoil-report.$(NAMESPACE).svc.cluster.local:4680' }
          ports: [{ name: http, containerPort: 8080 }]
          readinessProbe: { tcpSocket: { port: http } }
          volumeMounts: [{ name: templates, mountPath: /etc/nginx/templates }]
          resources: { requests: { cpu: 50m, memory: 32Mi } }
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
            seccompProfile: { type: RuntimeDefault }
      volumes: [{ name: templates, configMap: { name: counterfoil-proxy } }]
---
apiVersion: v1
kind: Service
metadata: { name: counterfoil }
spec:
  selector: { app: counterfoil-proxy }
  ports: [{ name: http, port: 80, targetPort: http }]
