# Two replicas share the mains. When that fails, the generator does not start one time in fifty.
# POST /v1/runs
times: [31536000]  # a year
spec:
  kind: fault_tree
  components:
    - {name: host1, mttf: 3.0e+7, mttr: 14400}
    - {name: host2, mttf: 3.0e+7, mttr: 14400}
    - {name: mains, mttf: 2.0e+7, mttr: 3600}
    - {name: generator, probability: 0.02}
  gates:
    - {name: blackout, type: inhibit, members: [mains, generator]}
    - {name: replica1, type: or, members: [host1, blackout]}
    - {name: replica2, type: or, members: [host2, blackout]}
    - {name: outage, type: and, members: [replica1, replica2]}
  top: outage
