# Transfer to the variants of Symbotic. Add --agents 80,100,120 to vary the fleet
# too, as Figure 24 does.
title: "RL-RH-PP, Figure 11: variants of Symbotic"
untangle: false
map: [symbotic, symbotic-short, symbotic-long, symbotic-switch, symbotic-alternate]
agents: 120
groups:
  - {solver: [rhpp, rl]}
  - {solver: pbs, time_limit: 1s, seeds: 4}

# Measured in tasks per agent, with --untangle=false. 120 robots. Each cell is rl, and in brackets its gain over rhpp.
#
#   short           long            switch          alternate
#   21.76 (+1.10)   18.57 (+4.16)   19.93 (+1.34)   20.30 (+1.45)
