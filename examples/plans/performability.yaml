# POST /v1/plans/performability: how much of the time is the API fast enough, as servers fail?
spec:
  kind: queueing_network
  stations:
    - {name: app, servers: 6, mttf: 2592000, mttr: 14400}  # fails monthly, mended in 4 hours
    - {name: db, servers: 2, mttf: 7776000, mttr: 28800}   # fails quarterly, mended in 8 hours
  classes:
    - {name: call, arrival_rate: 40, demands: {app: 0.1, db: 0.02}}
objectives:
  - {metric: response_time, max: 0.2}
target_share: 0.999
