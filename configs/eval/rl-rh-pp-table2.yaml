# Random against learned orders with the best of five, on the default backbone
# and on the paper's.
title: "RL-RH-PP, Table 2: random and learned orders at K = 5"
untangle: false
map: [amazon, symbotic]
agents: [80, 100, 120]
solver: [rhpp, rl]
orders: 5
groups:
  - {}
  - {label: paper's backbone, promote: 0, repair: wait}
against: rhpp
