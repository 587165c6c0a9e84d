# Bnaya and Felner (2014), Table II: the online solvers on a Dragon Age map.
# The map comes from the MovingAI benchmarks; give its path with --map.
map: den520d.map
instances: 20
agents: [10]
solver: [co-whca, co-whca-p, whca]
window: [16] # the paper gives none for this table
cycles: 100
