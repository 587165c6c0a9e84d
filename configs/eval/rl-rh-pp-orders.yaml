# Add --agents 80 for Figure 26.
title: "RL-RH-PP, Figure 12: the number of orders"
untangle: false
map: [amazon, symbotic]
agents: 100
solver: [rhpp, rl]
window: 5
orders: [1, 5, 50, 200]

# Measured in tasks per agent, with --untangle=false. 4 seeds, 100 robots. Each cell is rl, and in brackets rhpp.
#
#              K = 1           K = 5           K = 50
#   amazon     32.96 (30.02)   34.34 (32.11)   35.35 (33.76)
#   symbotic   20.99 (18.48)   21.47 (20.13)   21.65 (21.00)
