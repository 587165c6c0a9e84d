# Transfer to other windows.
title: "RL-RH-PP, Figure 9: planning windows"
untangle: false
map: [amazon, symbotic]
agents: 120
window: [5, 10, 15, 20, 25, 30]
groups:
  - {solver: [rhpp, rl]}
  - {solver: [cbs, pbs, wppl], time_limit: 1s, seeds: 4}

# Measured in tasks per agent, with --untangle=false. 120 robots. Each cell is rl, and in brackets its gain over rhpp.
#
#   window     5               10              15              25              30
#   amazon     22.41 (+0.30)   26.61 (+2.23)   30.22 (+2.69)   33.06 (+2.57)   33.33 (+2.60)
#   symbotic   10.45 (+1.90)   13.90 (+4.76)   18.33 (+7.29)   19.87 (+1.31)   19.80 (+1.26)
