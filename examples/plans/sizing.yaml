# POST /v1/plans/sizing: the cheapest servers for 1,000 shoppers that can stand losing any one.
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
changes: [{op: set_load, class: shopper, population: 1000}]
objectives:
  - {metric: response_time, max: 0.25}
stations:
  - {name: web, max_servers: 16, cost_per_server: 40}
  - {name: app, max_servers: 32, cost_per_server: 90}
  - {name: db, max_servers: 8, cost_per_server: 400}
survive_server_loss: true
