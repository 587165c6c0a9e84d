# Read the infeasible column. Promotion removes most failures, so the rows to set
# beside the paper's are those without it.
title: "RL-RH-PP, Table 6: planning steps with an infeasible order"
untangle: false
map: [amazon, symbotic]
agents: [80, 100, 120]
solver: [rhpp, rl]
orders: 5
groups:
  - {}
  - {label: no promotion, promote: 0}
against: rhpp
