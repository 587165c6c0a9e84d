# Bnaya and Felner (2014), Table II: the online solvers on a Dragon Age map.
# The map comes from the MovingAI benchmarks; give its path with --map.
map: den520d.map
instances: 20
agents: [10]
solver: [co-whca, co-whca-p, whca]
window: [16] # the paper gives none for this table
cycles: 100

# Measured, with the paper's figures in square brackets:
#
#                      co-whca       co-whca-p     whca
#   solved, of 20      20 [20]       20 [20]       20 [17]
#   cost               1,988 [767]   1,973 [744]   1,981 [785]
#   searches           11            14            437
#   the paper's time   [31]          [2,854]       [1,082]
#
# We agree that both co- solvers solve everything, that co-whca-p has the least cost by a small margin, and that
# co-whca searches least. Its searches cover whole paths, though, and those of whca only a window, so the counts
# overstate its lead. We do not find that whca fails or costs more than co-whca, or that winner determination is 90
# times the effort. Our ten robots seldom meet on this map: all three solvers are within 1% of the lower bound.
