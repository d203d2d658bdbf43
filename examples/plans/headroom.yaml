# POST /v1/plans/headroom: how many shoppers fit, and until when at 5% more each month?
spec:
  kind: queueing_network
  stations:
    - {name: web, servers: 4}
    - {name: app, servers: 8}
    - {name: db, servers: 2}
  classes:
    - name: shopper
      population: 400
      think_time: 10
      demands: {web: 0.03, app: 0.12, db: 0.025}
objectives:
  - {metric: response_time, max: 0.25}
  - {metric: utilization, max: 0.8}
growth: {rate: 0.05, per: month, start: "2027-01-01T00:00:00Z"}
