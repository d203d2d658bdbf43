# Multi-server, load-dependent, open and mixed models, routing and distributions.
# Textbook figures are recomputed, because the printed ones are rounded along the way.

- name: batch system, distributions
  source: R. Jain, Convolution Algorithm slides, examples 35.1 to 35.5; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk_a}, {name: disk_b}]
      classes:
      - name: job
        population: 3
        think_time: 0
        demands: {cpu: 0.78, disk_a: 2.34, disk_b: 1.56}
    distributions: true
    joint: [{disk_a: 1, disk_b: 1}]
  expect:
    exact: true
    classes/job/throughput: 0.3561253561253561
    classes/job/response_time: 8.424
    stations/cpu/queue_length: 0.35555555555555557
    stations/disk_a/queue_length: 1.7333333333333334
    stations/disk_b/queue_length: 0.9111111111111111
    stations/disk_a/distribution/0: 0.16666666666666666
    stations/disk_a/distribution/1: 0.23333333333333334
    stations/disk_a/distribution/2: 0.3
    stations/disk_a/distribution/3: 0.3
    stations/disk_a/queue_length_variance: 1.128888888888889
    joint/0/probability: 0.4

- name: timesharing system, distributions
  source: R. Jain, Convolution Algorithm slides, examples 35.1 to 35.5; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk_a}, {name: disk_b}]
      classes:
      - name: job
        population: 3
        think_time: 4.68
        demands: {cpu: 0.78, disk_a: 2.34, disk_b: 1.56}
    distributions: true
  expect:
    exact: true
    classes/job/throughput: 0.2637553418803419
    classes/job/response_time: 6.694177215189874
    stations/cpu/queue_length: 0.23958333333333334
    stations/disk_a/queue_length: 0.96875
    stations/disk_b/queue_length: 0.5572916666666666
    stations/disk_a/distribution/1: 0.3359375

- name: routing probabilities
  source: R. Jain, Convolution Algorithm slides, examples 35.1 to 35.5; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk_a}, {name: disk_b}]
      classes:
      - name: job
        population: 3
        think_time: 5
        service_times: {cpu: 0.04, disk_a: 0.03, disk_b: 0.025}
        routing:
        - {from: null, to: cpu, probability: 1}
        - {from: cpu, to: disk_a, probability: 0.75}
        - {from: cpu, to: disk_b, probability: 0.15}
        - {from: cpu, to: null, probability: 0.1}
        - {from: disk_a, to: cpu, probability: 1}
        - {from: disk_b, to: cpu, probability: 1}
  expect:
    exact: true
    classes/job/throughput: 0.5225049365472114
    classes/job/response_time: 0.7415725482412401
    stations/cpu/queue_length: 0.24040802059048771
    stations/disk_a/queue_length: 0.12721383672072753
    stations/disk_b/queue_length: 0.01985345995272778

- name: load-dependent server
  source: T. Kerola, Performance Evaluation (2002), lectures 7 and 9; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: system, rate_factors: [1, 1.5, 2]}]
      classes:
      - {name: user, population: 3, think_time: 0.5, demands: {system: 1.5}}
  expect:
    exact: true
    classes/user/throughput: 1.14
    classes/user/response_time: 2.1315789473684212
    stations/system/queue_length: 2.43

- name: two servers, four users
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: a, servers: 2}]
      classes:
      - {name: c, population: 4, think_time: 1, demands: {a: 1}}
  expect:
    exact: true
    classes/c/throughput: 1.7
    classes/c/response_time: 1.3529411764705883
    stations/a/queue_length: 2.3
    stations/a/utilization: 0.85

- name: 8 cores
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: app, servers: 8}, {name: db}]
      classes:
      - {name: c, population: 200, think_time: 1, demands: {app: 0.08, db: 0.005}}
  expect:
    exact: true
    classes/c/throughput: 99.99999999999999
    classes/c/response_time: 1.0000000000000002
    stations/app/queue_length: 99.00000000000001
    stations/db/queue_length: 0.9999999999999988

- name: 16 cores, no think time
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: app, servers: 16}, {name: db}]
      classes:
      - {name: c, population: 100, think_time: 0, demands: {app: 1, db: 0.1}}
  expect:
    exact: true
    classes/c/throughput: 10.0
    classes/c/response_time: 10.0
    stations/app/queue_length: 10.095567218172285
    stations/db/queue_length: 89.90443278182771

- name: 32 cores
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: app, servers: 32}, {name: db, servers: 16}, {name: disk}]
      classes:
      - name: c
        population: 1000
        think_time: 1
        demands: {app: 0.04, db: 0.015, disk: 0.0005}
  expect:
    exact: true
    classes/c/throughput: 799.9999957750949
    classes/c/response_time: 0.25000000660141425
    stations/app/queue_length: 186.71961615992987
    stations/db/queue_length: 12.613721405032312
    stations/disk/queue_length: 0.6666666599428893

- name: 64 cores
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: app, servers: 64}, {name: db, servers: 16}, {name: disk}]
      classes:
      - name: c
        population: 5000
        think_time: 2
        demands: {app: 0.03, db: 0.006, disk: 0.0002}
  expect:
    exact: true
    classes/c/throughput: 2133.3333333333335
    classes/c/response_time: 0.34375
    stations/app/queue_length: 718.5696116351016
    stations/db/queue_length: 14.019535651720068
    stations/disk/queue_length: 0.7441860465116279

- name: two classes on many cores
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: app, servers: 16}, {name: db, servers: 4}, {name: disk}]
      classes:
      - name: a
        population: 60
        think_time: 0.2
        demands: {app: 0.08, db: 0.01, disk: 0.002}
      - name: b
        population: 40
        think_time: 0.5
        demands: {app: 0.2, db: 0.05, disk: 0.004}
  expect:
    exact: true
    classes/a/throughput: 121.23289674313335
    classes/a/response_time: 0.2949151724645102
    classes/b/throughput: 31.506817566373098
    classes/b/response_time: 0.7695664967029736
    stations/app/queue_length: 55.67454184162103
    stations/db/queue_length: 3.742016868029481
    stations/disk/queue_length: 0.5834531585362722

- name: a class skips the multi-server station
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: pool, servers: 3}, {name: cpu}]
      classes:
      - {name: a, population: 4, think_time: 1, demands: {pool: 2, cpu: 0.2}}
      - {name: b, population: 3, think_time: 1, demands: {cpu: 0.3}}
  expect:
    exact: true
    classes/a/throughput: 1.1007399707809993
    classes/a/response_time: 2.633919096407403
    classes/b/throughput: 1.8411061273672447
    classes/b/response_time: 0.6294552255333358
    stations/pool/queue_length: 2.347767503244209
    stations/cpu/queue_length: 1.7103863986075472

- name: M/M/2
  source: closed form
  request:
    spec:
      kind: queueing_network
      stations: [{name: q, servers: 2}]
      classes:
      - {name: c, arrival_rate: 1.5, demands: {q: 1}}
  expect:
    classes/c/response_time: 2.2857142857142856
    stations/q/utilization: 0.75

- name: a delay station cannot saturate
  source: closed form
  request:
    spec:
      kind: queueing_network
      stations: [{name: d, type: delay}]
      classes:
      - {name: c, arrival_rate: 2, demands: {d: 1}}
  expect:
    stable: true
    stations/d/queue_length: 2
    stations/d/utilization:

- name: overloaded
  source: closed form
  request:
    spec:
      kind: queueing_network
      stations: [{name: q}]
      classes:
      - {name: c, arrival_rate: 3, demands: {q: 0.5}}
  expect:
    stable: false
    stations/q/utilization: 1.5
    classes/c/response_time:

- name: mixed model with a delay
  source: closed form
  request:
    spec:
      kind: queueing_network
      stations: [{name: q}, {name: d, type: delay}]
      classes:
      - {name: closed, population: 1, think_time: 0, demands: {q: 1, d: 1}}
      - {name: open, arrival_rate: 0.25, demands: {q: 2, d: 2}}
  expect:
    classes/closed/throughput: 0.3333333333333333
    classes/open/response_time: 8.666666666666666

- name: mixed model on four cores
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: app, servers: 4}, {name: db}]
      classes:
      - {name: batch, population: 12, think_time: 0.5, demands: {app: 0.2, db: 0.03}}
      - {name: web, arrival_rate: 20.0, demands: {app: 0.1}}
  expect:
    classes/batch/throughput: 9.847503526502688
    classes/batch/response_time: 0.7185829604126849
  tolerance: 1e-08

- name: M/M/1/L/N
  source: closed form
  request:
    spec:
      kind: queueing_network
      stations: [{name: q, capacity: 4}]
      classes:
      - {name: c, population: 10, think_time: 4, demands: {q: 0.5}}
  expect:
    stations/q/queue_length: 2.0980757293606453
    stations/q/utilization: 0.8410924891371818
