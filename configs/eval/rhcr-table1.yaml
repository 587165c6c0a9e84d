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

# Section 5.3, the growing window: ecbs on kiva with 60 robots, window 5, 1,000 steps and seed 0 makes 1.82 tasks a
# step with potential 0, and 2.08 with 60. The paper has 1.72 and 2.10.
