# A site needs its balancer, two of three web servers, and either database.
# POST /v1/runs
times: [604800]  # a week
spec:
  kind: block_diagram
  components:
    - {name: balancer, mttf: 1.0e+8, mttr: 3600}
    - {name: web1, mttf: 5.0e+6, mttr: 7200}
    - {name: web2, mttf: 5.0e+6, mttr: 7200}
    - {name: web3, mttf: 5.0e+6, mttr: 7200}
    - {name: db1, mttf: 1.0e+7, mttr: 14400}
    - {name: db2, mttf: 1.0e+7, mttr: 14400}
  blocks:
    - {name: web, type: k_of_n, k: 2, members: [web1, web2, web3]}
    - {name: db, type: parallel, members: [db1, db2]}
    - {name: site, type: series, members: [balancer, web, db]}
  top: site
