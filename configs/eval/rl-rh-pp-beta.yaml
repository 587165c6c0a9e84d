# Beta weighs failures, so promotion, which removes most of them, is off. Add
# --agents 80 for Figure 25.
title: "RL-RH-PP, Figure 14: the penalty for a robot without a path"
untangle: false
map: [amazon, symbotic]
agents: 100
solver: [rhpp, rl]
orders: 10
promote: 0
groups: [{beta: 0}, {beta: 1}, {beta: 10}, {beta: 100}]
against: rhpp
