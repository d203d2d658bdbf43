# Four servers, of which three are needed. Nine crashes in ten want only a restart.
# POST /v1/runs
times: [2592000]  # 30 days
spec:
  kind: petri_net
  places:
    - {name: serving, tokens: 4}
    - {name: crashed}
    - {name: restarting}
    - {name: broken}
  transitions:
    - {name: crash, rate: 1.0e-6, servers: 4, inputs: {serving: 1}, outputs: {crashed: 1}}
    - {name: soft, weight: 9, inputs: {crashed: 1}, outputs: {restarting: 1}}
    - {name: hard, weight: 1, inputs: {crashed: 1}, outputs: {broken: 1}}
    - {name: restart, rate: 0.01, servers: 4, inputs: {restarting: 1}, outputs: {serving: 1}}
    - {name: repair, rate: 5.0e-5, inputs: {broken: 1}, outputs: {serving: 1}}
  up: {place: serving, min: 3}
  rewards:
    - {name: capacity, value: 250, per_token: serving}
