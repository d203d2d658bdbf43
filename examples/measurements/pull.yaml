# POST /v1/pulls: the last day in windows of five minutes, added to the workload `checkout`.
into: checkout
step: 300
lookback: 86400
append: true
classes:
  - name: order
    throughput:
      query: sum(rate(http_request_duration_seconds_count{handler="order"}[$step]))
      unit: per_second
    response_time:
      query: >-
        sum(rate(http_request_duration_seconds_sum{handler="order"}[$step]))
        / sum(rate(http_request_duration_seconds_count{handler="order"}[$step]))
      unit: s
stations:
  - name: cpu
    servers: 4
    utilization:
      query: sum(rate(process_cpu_seconds_total[$step]))
      unit: busy_servers
