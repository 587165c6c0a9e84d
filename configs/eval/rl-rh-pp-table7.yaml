# The paper's DQ-RH-PP plans one order. The rules get five here too, which differ
# in how they break ties.
title: "RL-RH-PP, Table 7: learned orders against rules"
untangle: false
map: [amazon, symbotic]
agents: [80, 100, 120]
groups:
  - {solver: [rl, rhpp, dq, shortest-first], orders: 5}
  - {solver: dq, orders: 1}
against: rl
