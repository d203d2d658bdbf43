# Every API process reports the same values, so each rule folds the instances into one.
groups:
  - name: queuecast-capacity
    rules:
      - alert: QueuecastHeadroomLow
        expr: min by (schedule) (queuecast_schedule_headroom_ratio) < 0.2
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Headroom under 20%: {{ $labels.schedule }} has {{ $value | humanizePercentage }}."
      - alert: QueuecastModelDrifted
        expr: >-
          max by (schedule) (queuecast_schedule_validation_error_ratio)
          and min by (schedule) (queuecast_schedule_model_valid) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The model has drifted: {{ $labels.schedule }} is {{ $value | humanizePercentage }} off its measurements."
      - alert: QueuecastScheduleStale
        expr: max by (schedule) (queuecast_schedule_overdue_seconds) > 1800
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The schedule is stale: {{ $labels.schedule }} has had no result since one fell due."
  - name: queuecast-service
    rules:
      - alert: QueuecastJobsWaiting
        expr: max(queuecast_oldest_job_age_seconds{queue="short"}) > 60
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Short jobs wait for over a minute. Are the workers, the broker and a scheduler up?
      # Without this one, the others would fall silent just when they are needed.
      - alert: QueuecastDown
        expr: absent(queuecast_database_up == 1)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No API process that reaches the database can be scraped.
