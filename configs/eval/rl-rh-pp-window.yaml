# Transfer to other windows.
title: "RL-RH-PP, Figure 9: planning windows"
untangle: false
map: [amazon, symbotic]
agents: 120
window: [5, 10, 15, 20, 25, 30]
groups:
  - {solver: [rhpp, rl]}
  - {solver: [cbs, pbs, wppl], time_limit: 1s, seeds: 4}
