# Random against learned orders with one order a planning step, on the default
# backbone and on the paper's.
title: "RL-RH-PP, Table 1: random and learned orders at K = 1"
untangle: false
map: [amazon, symbotic]
agents: [80, 100, 120]
solver: [rhpp, rl]
orders: 1
groups:
  - {}
  - {label: paper's backbone, promote: 0, repair: wait}
against: rhpp
