# promtool test rules deploy/prometheus/alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'queuecast_schedule_headroom_ratio{schedule="tight", instance="a"}', values: 0.5x9 0.15x20}
      - {series: 'queuecast_schedule_headroom_ratio{schedule="tight", instance="b"}', values: 0.5x9 0.15x20}
      - {series: 'queuecast_schedule_headroom_ratio{schedule="enough"}', values: 0.2x30}
      - {series: 'queuecast_schedule_validation_error_ratio{schedule="drifting"}', values: 0.05x9 0.4x20}
      - {series: 'queuecast_schedule_validation_error_ratio{schedule="true"}', values: 0.25x30}
      - {series: 'queuecast_schedule_model_valid{schedule="drifting"}', values: 1x9 0x20}
      - {series: 'queuecast_schedule_model_valid{schedule="true"}', values: 1x30}
      - {series: 'queuecast_schedule_overdue_seconds{schedule="stuck"}', values: 1200+60x30}
      - {series: 'queuecast_schedule_overdue_seconds{schedule="slow"}', values: 0+60x15 0x14}
      - {series: 'queuecast_oldest_job_age_seconds{queue="short"}', values: 0x9 0+60x20}
      - {series: 'queuecast_oldest_job_age_seconds{queue="long"}', values: 900x30}
      - {series: queuecast_database_up, values: 1x9 0x20}
    alert_rule_test:
      - {eval_time: 9m, alertname: QueuecastHeadroomLow}
      - {eval_time: 9m, alertname: QueuecastModelDrifted}
      - {eval_time: 9m, alertname: QueuecastScheduleStale}
      - {eval_time: 9m, alertname: QueuecastJobsWaiting}
      - {eval_time: 9m, alertname: QueuecastDown}
      - eval_time: 20m
        alertname: QueuecastHeadroomLow
        exp_alerts:
          - exp_labels: {schedule: tight, severity: warning}
            exp_annotations: {summary: "Headroom under 20%: tight has 15%."}
      - eval_time: 20m
        alertname: QueuecastModelDrifted
        exp_alerts:
          - exp_labels: {schedule: drifting, severity: warning}
            exp_annotations: {summary: "The model has drifted: drifting is 40% off its measurements."}
      - eval_time: 20m
        alertname: QueuecastScheduleStale
        exp_alerts:
          - exp_labels: {schedule: stuck, severity: warning}
            exp_annotations: {summary: "The schedule is stale: stuck has had no result since one fell due."}
      - eval_time: 20m
        alertname: QueuecastJobsWaiting
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Short jobs wait for over a minute. Are the workers, the broker and a scheduler up?
      - eval_time: 20m
        alertname: QueuecastDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No API process that reaches the database can be scraped.}
