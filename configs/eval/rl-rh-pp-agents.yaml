# Transfer to other fleets. Add --window 15 or --window 10 for Figures 22 and 23.
title: "RL-RH-PP, Figure 8: fleet sizes"
untangle: false
map: [amazon, symbotic]
agents: [40, 60, 80, 100, 120, 140, 160]
groups:
  - {solver: [rhpp, rl, pibt]}
  - {solver: [cbs, pbs, wppl], time_limit: 1s, seeds: 4}
