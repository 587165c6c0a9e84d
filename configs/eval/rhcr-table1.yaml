# Read the per step column. The paper's two other methods plan at every step.
title: "RHCR, Table 1: rolling horizon, holding endpoints and dummy paths"
map: kiva
agents: [60, 100, 140]
steps: 5000
seeds: 1
time_limit: 60s
groups:
  - {solver: pbs}
  - {solver: [hold-endpoints, dummy-paths], period: 1}
