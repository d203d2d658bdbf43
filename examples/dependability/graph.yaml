# Two routes from an office to a data centre, with a link between their routers.
# POST /v1/runs
spec:
  kind: reliability_graph
  components:
    - {name: office-east, mttf: 990000, mttr: 10000}
    - {name: office-west, mttf: 990000, mttr: 10000}
    - {name: cross, mttf: 990000, mttr: 10000}
    - {name: east-dc, mttf: 990000, mttr: 10000}
    - {name: west-dc, mttf: 990000, mttr: 10000}
  edges:
    - {from: office, to: east, component: office-east}
    - {from: office, to: west, component: office-west}
    - {from: east, to: west, component: cross}
    - {from: west, to: east, component: cross}
    - {from: east, to: dc, component: east-dc}
    - {from: west, to: dc, component: west-dc}
  source: office
  target: dc
