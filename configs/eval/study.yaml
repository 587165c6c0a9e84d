# The shipped policies against the other orderers, and what promotion and repair
# are worth with random orders.
title: Learned orders on amazon and symbotic
map: [amazon, symbotic]
agents: [80, 100, 120]
groups:
  - {solver: [rl, rhpp, dq, shortest-first]}
  - {solver: rhpp, label: no promotion, promote: 0}
  - {solver: rhpp, label: paper's backbone, promote: 0, repair: wait}
against: rl
