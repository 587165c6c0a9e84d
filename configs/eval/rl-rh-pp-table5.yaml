# Read the solve time. That of rhpp is the time to plan one order; what rl adds is
# the network's. Without promotion each order is planned once, as in the paper.
title: "RL-RH-PP, Table 5: the time to make and to plan one order"
untangle: false
map: symbotic
agents: 100
solver: [rhpp, rl]
orders: 1
promote: 0
threads: 1
