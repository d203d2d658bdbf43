# A database with two classes of work. Demands are seconds of service per request.
kind: queueing_network
stations:
  - name: cpu
  - name: disk1
  - name: disk2
classes:
  - name: query
    population: 3
    demands: {cpu: 0.105, disk1: 0.18}
  - name: update
    population: 1
    demands: {cpu: 0.375, disk1: 0.48, disk2: 0.24}
