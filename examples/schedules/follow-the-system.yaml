# Each hour: fetch fresh measurements, see how far the model is off, fit it again, and ask how
# much more load the system can take.
cron: "5 * * * *"
time_zone: Europe/Paris
before:
  - kind: pull
    request:
      into: shop
      append: true
      lookback: 3600
      step: 300
      classes:
        - name: order
          throughput: {query: "avg_over_time(orders_per_second[$step])", unit: per_second}
          response_time: {query: "avg_over_time(order_seconds[$step])", unit: s}
      stations:
        - name: cpu
          utilization: {query: "avg_over_time(cpu_busy_ratio[$step])", unit: fraction}
  - kind: validation
    request: {model: shop, workload: shop, last_seconds: 3600}
  - kind: calibration
    request: {model: shop, workload: shop, last_seconds: 86400, save: true}
job:
  kind: headroom
  request:
    model: shop
    objectives:
      - {metric: response_time, max: 2}
