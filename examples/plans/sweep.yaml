# POST /v1/whatifs: response time and throughput against users, as the shop is and with more servers.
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
scenarios:
  - name: 12 app servers
    changes: [{op: set_servers, station: app, servers: 12}]
sweep:
  axes:
    - {over: population, class: shopper, range: {from: 1, to: 1000}}
