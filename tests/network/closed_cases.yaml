# Closed models on single-server and delay stations.
# Textbook figures are recomputed, because the printed ones are rounded along the way.

- name: central server
  source: T. Kerola, Performance Evaluation (2002), lectures 7 and 9; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: fast}, {name: slow}]
      classes:
      - {name: job, population: 2, think_time: 0, demands: {cpu: 10, fast: 10, slow: 15}}
  expect:
    exact: true
    classes/job/throughput: 0.04242424242424243
    classes/job/response_time: 47.142857142857146
    stations/cpu/queue_length: 0.5454545454545454
    stations/fast/queue_length: 0.5454545454545454
    stations/slow/queue_length: 0.9090909090909091
    method: convolution
    stations/slow/utilization: 0.6363636363636364

- name: 'queries and updates (printed: update 2.444 s)'
  source: T. Kerola, Performance Evaluation (2002), lectures 7 and 9; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk1}, {name: disk2}]
      classes:
      - {name: query, population: 3, think_time: 0, demands: {cpu: 0.105, disk1: 0.18}}
      - name: update
        population: 1
        think_time: 0
        demands: {cpu: 0.375, disk1: 0.48, disk2: 0.24}
  expect:
    exact: true
    classes/query/throughput: 4.093886462882096
    classes/query/response_time: 0.7328
    classes/update/throughput: 0.4093328332484975
    classes/update/response_time: 2.4429997272975186
    stations/cpu/queue_length: 1.1216210785758298
    stations/disk1/queue_length: 2.7801390414445306
    stations/disk2/queue_length: 0.0982398799796394
    method: mva
    cost: 48
    bottleneck: disk1

- name: queries and updates by convolution
  source: T. Kerola, Performance Evaluation (2002), lectures 7 and 9; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk1}, {name: disk2}]
      classes:
      - {name: query, population: 3, think_time: 0, demands: {cpu: 0.105, disk1: 0.18}}
      - name: update
        population: 1
        think_time: 0
        demands: {cpu: 0.375, disk1: 0.48, disk2: 0.24}
    method: convolution
  expect:
    exact: true
    classes/query/throughput: 4.093886462882096
    classes/query/response_time: 0.7328
    classes/update/throughput: 0.4093328332484975
    classes/update/response_time: 2.4429997272975186
    stations/cpu/queue_length: 1.1216210785758298
    stations/disk1/queue_length: 2.7801390414445306
    stations/disk2/queue_length: 0.0982398799796394

- name: 'queries moved to disk 2 (printed: update 1.934 s)'
  source: T. Kerola, Performance Evaluation (2002), lectures 7 and 9; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk1}, {name: disk2}]
      classes:
      - {name: query, population: 3, think_time: 0, demands: {cpu: 0.105, disk1: 0.18}}
      - name: update
        population: 1
        think_time: 0
        demands: {cpu: 0.375, disk1: 0.48, disk2: 0.24}
    changes: [{op: move_demand, class: query, from: disk1, to: disk2}]
  expect:
    exact: true
    classes/query/throughput: 4.333677511087037
    classes/query/response_time: 0.6922527096963187
    classes/update/throughput: 0.5172540257512667
    classes/update/response_time: 1.9332860649031907
    stations/cpu/queue_length: 1.3092775652527167
    stations/disk1/queue_length: 0.248281932360608
    stations/disk2/queue_length: 2.4424405023866753

- name: batch system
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
  expect:
    exact: true
    classes/job/throughput: 0.3561253561253561
    classes/job/response_time: 8.424
    stations/cpu/queue_length: 0.35555555555555557
    stations/disk_a/queue_length: 1.7333333333333334
    stations/disk_b/queue_length: 0.9111111111111111

- name: timesharing system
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
  expect:
    exact: true
    classes/job/throughput: 0.2637553418803419
    classes/job/response_time: 6.694177215189874
    stations/cpu/queue_length: 0.23958333333333334
    stations/disk_a/queue_length: 0.96875
    stations/disk_b/queue_length: 0.5572916666666666

- name: cost at the threshold stays exact
  source: T. Kerola, Performance Evaluation (2002), lectures 7 and 9; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk1}, {name: disk2}]
      classes:
      - {name: query, population: 3, think_time: 0, demands: {cpu: 0.105, disk1: 0.18}}
      - name: update
        population: 1
        think_time: 0
        demands: {cpu: 0.375, disk1: 0.48, disk2: 0.24}
    exact_threshold: 48
  expect:
    exact: true
    classes/query/throughput: 4.093886462882096
    classes/query/response_time: 0.7328
    classes/update/throughput: 0.4093328332484975
    classes/update/response_time: 2.4429997272975186
    stations/cpu/queue_length: 1.1216210785758298
    stations/disk1/queue_length: 2.7801390414445306
    stations/disk2/queue_length: 0.0982398799796394
    method: mva

- name: cost over the threshold
  source: T. Kerola, Performance Evaluation (2002), lectures 7 and 9; recomputed
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk1}, {name: disk2}]
      classes:
      - {name: query, population: 3, think_time: 0, demands: {cpu: 0.105, disk1: 0.18}}
      - name: update
        population: 1
        think_time: 0
        demands: {cpu: 0.375, disk1: 0.48, disk2: 0.24}
    exact_threshold: 47
  expect:
    method: schweitzer
    exact: false

- name: central server, Schweitzer
  source: fixed point run to the end
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: fast}, {name: slow}]
      classes:
      - {name: job, population: 2, think_time: 0, demands: {cpu: 10, fast: 10, slow: 15}}
    method: schweitzer
  expect:
    exact: false
    classes/job/throughput: 0.04226497308103742
  tolerance: 1e-06

- name: queries and updates, Schweitzer
  source: fixed point run to the end
  request:
    spec:
      kind: queueing_network
      stations: [{name: cpu}, {name: disk1}, {name: disk2}]
      classes:
      - {name: query, population: 3, think_time: 0, demands: {cpu: 0.105, disk1: 0.18}}
      - name: update
        population: 1
        think_time: 0
        demands: {cpu: 0.375, disk1: 0.48, disk2: 0.24}
    method: schweitzer
  expect:
    exact: false
    classes/query/throughput: 3.9963016650126586
    classes/update/throughput: 0.4068984579526507
  tolerance: 1e-06

- name: G would overflow
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: a}, {name: b}]
      classes:
      - {name: c, population: 2000, think_time: 0, demands: {a: 100, b: 50}}
  expect:
    exact: true
    classes/c/throughput: 0.01
    classes/c/response_time: 200000.0
    stations/a/queue_length: 1999.0
    stations/b/queue_length: 1.0

- name: G would underflow
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: a}, {name: b}]
      classes:
      - {name: c, population: 2000, think_time: 30, demands: {a: 0.01, b: 0.005}}
  expect:
    exact: true
    classes/c/throughput: 66.58381459329922
    classes/c/response_time: 0.03732982581735915
    stations/a/queue_length: 1.9866798433888706
    stations/b/queue_length: 0.49888235763432587

- name: a class with nobody in it
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: a}, {name: b}]
      classes:
      - {name: none, population: 0, think_time: 0, demands: {a: 1, b: 2}}
      - {name: two, population: 2, think_time: 0, demands: {a: 1, b: 2}}
  expect:
    exact: true
    classes/none/throughput: 0.0
    classes/none/response_time:
    classes/two/throughput: 0.42857142857142855
    classes/two/response_time: 4.666666666666667
    stations/a/queue_length: 0.5714285714285714
    stations/b/queue_length: 1.4285714285714286

- name: a delay station
  source: product form summed in 60 digits
  request:
    spec:
      kind: queueing_network
      stations: [{name: a}, {name: wan, type: delay}]
      classes:
      - {name: x, population: 9, think_time: 1, demands: {a: 0.2, wan: 0.25}}
      - {name: y, population: 4, think_time: 0, demands: {a: 0.1, wan: 2}}
  expect:
    exact: true
    classes/x/throughput: 4.030489078832508
    classes/x/response_time: 1.2329796270300244
    classes/y/throughput: 1.5755502661385168
    classes/y/response_time: 2.5387955471604955
    stations/a/queue_length: 4.810788119182332
    stations/wan/queue_length: 4.15872280198516
