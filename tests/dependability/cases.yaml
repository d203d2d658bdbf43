- name: processor chain
  source: closed form for a standard course example
  request:
    spec:
      kind: markov_chain
      time: discrete
      states:
      - {name: idle, up: true}
      - {name: busy, up: true}
      - {name: waiting, up: true}
      - {name: broken, up: true}
      - {name: repair, up: true}
      transitions:
      - {from: idle, to: idle, probability: 0.2}
      - {from: idle, to: busy, probability: 0.75}
      - {from: idle, to: broken, probability: 0.05}
      - {from: busy, to: idle, probability: 0.3}
      - {from: busy, to: busy, probability: 0.3}
      - {from: busy, to: waiting, probability: 0.3}
      - {from: busy, to: broken, probability: 0.1}
      - {from: waiting, to: busy, probability: 0.55}
      - {from: waiting, to: waiting, probability: 0.4}
      - {from: waiting, to: broken, probability: 0.05}
      - {from: broken, to: broken, probability: 0.5}
      - {from: broken, to: repair, probability: 0.5}
      - {from: repair, to: idle, probability: 0.6}
      - {from: repair, to: repair, probability: 0.4}
  expect: {states/busy/probability: 0.3803888419273035, states/idle/probability: 0.21555367709213863}
  tolerance: 1e-09
- name: machine breakdown
  source: closed form for a standard course example
  request:
    spec:
      kind: markov_chain
      time: continuous
      states:
      - {name: up, up: true}
      - {name: down, up: false}
      transitions:
      - {from: up, to: down, rate: 0.001}
      - {from: down, to: up, rate: 0.1}
      initial: {up: 1}
  expect: {measures/availability/value: 0.9900990099009901, measures/mttf/value: 1000}
  tolerance: 1e-09
- name: two components, one repairer
  source: closed form
  request:
    spec:
      kind: markov_chain
      time: continuous
      states:
      - {name: two, up: true}
      - {name: one, up: true}
      - {name: none, up: false}
      transitions:
      - {from: two, to: one, rate: 0.002}
      - {from: one, to: two, rate: 0.1}
      - {from: one, to: none, rate: 0.001}
      initial: {two: 1}
    times: [10000]
  expect: {measures/mttf/value: 51500.00000000001, measures/reliability@10000/value: 
      0.8236391508817263}
  tolerance: 1e-06
- name: triple modular redundancy
  source: closed form for a standard course example
  request:
    times: [100]
    spec:
      kind: block_diagram
      components:
      - {name: a, mttf: 1000, mttr: 10}
      - {name: b, mttf: 1000, mttr: 10}
      - {name: c, mttf: 1000, mttr: 10}
      top: vote
      blocks:
      - name: vote
        type: k_of_n
        k: 2
        members: [a, b, c]
  expect: {measures/reliability@100/value: 0.9745558178705098, measures/mttf/value: 
      833.3333333333334, measures/availability/value: 0.9997078523654737}
  tolerance: 1e-06
- name: machine repairman as a Petri net
  source: product form summed in 60 digits
  request:
    spec:
      kind: petri_net
      places:
      - {name: up, tokens: 5}
      - {name: down, tokens: 0}
      transitions:
      - name: fail
        rate: 0.1
        servers: 5
        inputs: {up: 1}
        outputs: {down: 1}
      - name: repair
        rate: 1
        servers: 1
        inputs: {down: 1}
        outputs: {up: 1}
  expect: {places/down/mean_tokens: 0.6395217685540266, transitions/repair/throughput: 
      0.43604782314459734}
  tolerance: 1e-07
