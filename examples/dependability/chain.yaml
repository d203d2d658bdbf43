# A database with a standby. Failing over takes 30 s; a repair takes 4 hours, one at a time.
# POST /v1/runs
times: [86400, 31536000]  # a day and a year
spec:
  kind: markov_chain
  time: continuous
  parameters: {failure_rate: 1.0e-7, repair_speed: 1}
  states:
    - {name: both, up: true, rewards: {read_capacity: 2000}}
    - {name: failing over, up: false}
    - {name: one, up: true, rewards: {read_capacity: 1000}}
    - {name: none, up: false}
  transitions:
    - {from: both, to: failing over, rate: 1, rate_parameter: failure_rate}
    - {from: both, to: one, rate: 1, rate_parameter: failure_rate}
    - {from: failing over, to: one, rate: 0.0333333333333333}
    - {from: one, to: none, rate: 1, rate_parameter: failure_rate}
    - {from: one, to: both, rate: 6.94444444444444e-5, rate_parameter: repair_speed}
    - {from: none, to: one, rate: 6.94444444444444e-5, rate_parameter: repair_speed}
  initial: {both: 1}
