# Transfer to the variants of Symbotic. Add --agents 80,100,120 to vary the fleet
# too, as Figure 24 does.
title: "RL-RH-PP, Figure 11: variants of Symbotic"
untangle: false
map: [symbotic, symbotic-short, symbotic-long, symbotic-switch, symbotic-alternate]
agents: 120
groups:
  - {solver: [rhpp, rl]}
  - {solver: pbs, time_limit: 1s, seeds: 4}
