# Read the per step column. whca is the paper's CA*. The cells that the paper
# leaves empty, where a plan took over a minute, are left out.
title: "RHCR, Table 3: ECBS, CA* and CBS on the sorting center"
map: sorting
window: [5, inf]
steps: 5000
seeds: 1
time_limit: 60s
suboptimality: 1.1
groups:
  - {solver: ecbs, agents: [100, 200, 300, 400, 500]}
  - {solver: ecbs, agents: 600, window: 5}
  - {solver: whca, agents: [100, 200, 300]}
  - {solver: cbs, agents: 100, window: 5}
