# Bnaya and Felner (2014), Figure 3: the online solvers on random grids.
size: 32
obstacles: 0.2
instances: 50
agents: [10, 20, 30, 40, 50, 60, 70]
solver: [co-whca, co-whca-p, whca]
window: [8, 16, 32]
cycles: 100
