# A run that uses its whole limit takes 160 s, so such rows have fewer than the
# paper's 16 seeds. The endpoint methods refuse symbotic: docs/results.md has
# their commands.
title: "RL-RH-PP, Table 3: all solvers at 1 s a planning step"
untangle: false
map: [amazon, symbotic]
agents: [80, 100, 120]
groups:
  - {solver: [rl, rhpp, dq, shortest-first, pibt, lra]}
  - {solver: rl, label: 1 s, time_limit: 1s, seeds: 2}
  - {solver: rl, label: 20 ms, time_limit: 20ms}
  - {solver: pbs, time_limit: 1s}
  - {solver: wppl, time_limit: 1s, seeds: 2}
  - {solver: [ecbs, whca], map: amazon, time_limit: 1s, seeds: 4}
  - {solver: [ecbs, whca], map: symbotic, time_limit: 1s, seeds: 1}
  - {solver: cbs, time_limit: 1s, seeds: 1}
against: pbs
