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

# Measured in tasks per agent, with --untangle=false. 8 seeds, 100 robots. Each cell is rl, and in brackets rhpp.
#
#              beta 0          beta 1          beta 10         beta 100
#   amazon     33.36 (29.82)   33.50 (30.13)   34.14 (30.77)   34.49 (31.30)
#   symbotic   16.08 (16.32)   16.29 (15.73)   17.10 (16.80)   19.93 (16.26)
