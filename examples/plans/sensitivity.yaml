# POST /v1/plans/sensitivity: which station should be made twice as fast?
spec:
  kind: queueing_network
  stations: [{name: cpu}, {name: disk1}, {name: disk2}]
  classes:
    - {name: query, population: 3, demands: {cpu: 0.105, disk1: 0.18}}
    - {name: update, population: 1, demands: {cpu: 0.375, disk1: 0.48, disk2: 0.24}}
speedup: 2
