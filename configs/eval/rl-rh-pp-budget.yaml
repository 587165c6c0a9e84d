# The backbone spends more time through K, the others through their limit. Read
# the plot of throughput against solve time.
title: "RL-RH-PP, Figure 13: throughput against solve time"
untangle: false
map: [amazon, symbotic]
agents: 100
solver: [cbs, pbs, wppl]
seeds: 4
groups:
  - {solver: [rhpp, rl], orders: [1, 5, 20, 100]}
  - {time_limit: 500ms}
  - {time_limit: 1s}
  - {time_limit: 1.5s}
  - {time_limit: 2s}
  - {time_limit: 2.5s}
