# Add --agents 80 for Figure 26.
title: "RL-RH-PP, Figure 12: the number of orders"
untangle: false
map: [amazon, symbotic]
agents: 100
solver: [rhpp, rl]
window: 5
orders: [1, 5, 50, 200]
