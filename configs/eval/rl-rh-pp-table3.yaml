# A run that uses its whole limit takes 160 s, so those rows have 4 seeds where
# the paper has 16.
title: "RL-RH-PP, Table 3: all solvers at 1 s a planning step"
map: [amazon, symbotic]
agents: [80, 100, 120]
groups:
  - {solver: [rl, rhpp, pibt, lra]}
  - {solver: rl, label: 1 s, time_limit: 1s, seeds: 4}
  - {solver: [cbs, ecbs, pbs, whca, wppl], time_limit: 1s, seeds: 4}
against: rl
