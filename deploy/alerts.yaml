# Prometheus alert rules, for a cluster or one server. See "Alerts" in docs/cluster.md.
# With several installations in one Prometheus, add the label that tells them apart to each `by`.
groups:
  - name: counterfoil
    rules:
      - alert: CounterfoilLogDamaged
        expr: max(counterfoil_damaged_books) > 0
        labels: { severity: critical }
        annotations:
          summary: The log of a book is damaged, and the book takes no writes.
          description: The services' logs name the book and the position. Restore it from a backup, then restart them.

      - alert: CounterfoilLagHigh
        expr: max by (projection) (counterfoil_projection_lag_events{projection!="webhooks"}) > 10000
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.projection }} is {{ $value | humanize }} events behind the log.'
          description: Unless a large import is under way, look for errors in its service, or add replicas.

      # Under steady load there is always some lag, but it varies.
      - alert: CounterfoilLagStuck
        expr: >-
          max by (projection) (
            counterfoil_projection_lag_events{projection!="webhooks"} > 0
            and resets(counterfoil_projection_lag_events[10m]) == 0
          )
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.projection }} is behind the log, and has not gained on it for 10 minutes.'
          description: Its service is stopped, or fails on a book. No entry is lost, but reports or topics are stale.

      - alert: CounterfoilWebhooksBehind
        expr: max(counterfoil_projection_lag_books{projection="webhooks"}) > 0 and sum(rate(counterfoil_webhook_attempts_total{outcome="failed"}[15m])) > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: Webhook deliveries have been failing for an hour.
          description: A book's list of webhooks shows each one's last failure.

      - alert: CounterfoilInboxRefusals
        expr: sum(increase(counterfoil_inbox_outcomes_total{outcome="refused"}[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: Inbox messages were refused in the last 15 minutes, and are not in the books.
          description: The outcomes topic, and each book's list of refused messages, give the causes.

      - alert: CounterfoilWritesRefused
        expr: >-
          sum(rate(counterfoil_http_request_duration_seconds_count{method!~"GET|HEAD|OPTIONS", route=~"/v1/books/.*", status=~"400|409|413|422"}[15m]))
          / sum(rate(counterfoil_http_request_duration_seconds_count{method!~"GET|HEAD|OPTIONS", route=~"/v1/books/.*"}[15m]))
          > 0.25
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value | humanizePercentage }} of the writes over HTTP are refused for what they hold.'
          description: A caller keeps sending what the books do not take. The request log has the book and the route.

      - alert: CounterfoilRequestsFailing
        expr: >-
          sum(rate(counterfoil_http_request_duration_seconds_count{route=~"/v1/.*", status=~"429|5.."}[5m]))
          / sum(rate(counterfoil_http_request_duration_seconds_count{route=~"/v1/.*"}[5m]))
          > 0.05
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: '{{ $value | humanizePercentage }} of the requests fail, or are turned away by a limit.'
          description: The request log has the status, and a line beside it gives the cause of each failure.

      # Lag cannot be measured without the stores, so this stands in for the rules on lag.
      - alert: CounterfoilDependencyDown
        expr: min by (dependency) (counterfoil_dependency_up) == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A service cannot use {{ $labels.dependency }}.
          description: The services recover by themselves once it is back.
