# Bnaya and Felner (2014), Figure 3: the online solvers on random grids.
size: 32
obstacles: 0.2
instances: 50
agents: [10, 20, 30, 40, 50, 60, 70]
solver: [co-whca, co-whca-p, whca]
window: [8, 16, 32]
cycles: 100

# The rows for 60 robots, as cost on the common instances (solved, of 50):
#
#   window   co-whca      co-whca-p    whca
#   8        1,577 (49)   1,504 (47)   1,812 (45)
#   16       1,553 (48)   1,469 (48)   1,669 (47)
#   32       1,544 (48)   1,465 (49)   1,582 (47)
#
# As in the paper, co-whca-p has the least cost, and co-whca gives up nothing to whca. The lead in instances solved is
# small, and with 70 robots and a window of 32 whca solves two more than either.
