# Read the per step column. The cells that the paper leaves empty, where a plan
# took over a minute, are left out.
title: "RHCR, Table 2: PBS on the sorting center"
map: sorting
solver: pbs
steps: 5000
seeds: 1
time_limit: 60s
groups:
  - {window: [5, 10], agents: [400, 500, 600, 700, 800, 900, 1000]}
  - {window: 20, agents: [400, 500, 600, 700, 800]}
  - {window: inf, agents: [400, 500, 600, 700]}
