# What if the queries used disk2 instead of disk1? It needs the stored model orders-db.
name: queries-to-disk2
model: orders-db
scenarios:
  - name: moved
    changes:
      - {op: move_demand, class: query, from: disk1, to: disk2}
