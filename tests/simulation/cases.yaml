- name: M/M/1
  source: closed form; the response time is exponential at rate 10 - 7
  request:
    method: simulation
    spec:
      kind: queueing_network
      stations: [{name: q, discipline: fcfs}]
      classes: [{name: c, arrival_rate: 7, demands: {q: 0.1}, service_scv: {q: 1}}]
  expect:
    classes/c/response_time: 0.3333333333333334
    classes/c/response_time_p95: 0.9985774245179972
  tolerance: 0.05

- name: M/D/1
  source: Pollaczek and Khinchine's formula
  request:
    method: simulation
    spec:
      kind: queueing_network
      stations: [{name: q, discipline: fcfs}]
      classes: [{name: c, arrival_rate: 7, demands: {q: 0.1}, service_scv: {q: 0}}]
  expect:
    classes/c/response_time: 0.21666666666666673
  tolerance: 0.05
