# Bnaya and Felner (2014), Table I and Figure 4: the offline solvers on random grids.
size: 32
obstacles: 0.2
instances: 50
agents: [10, 20, 30, 40, 50, 60]
solver: [hca, hca-pr, co-hca, co-hca-p]
window: [16] # the paper gives none for this table
cycles: 100
