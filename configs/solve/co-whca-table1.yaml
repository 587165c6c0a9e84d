# Bnaya and Felner (2014), Table I and Figure 4: the offline solvers on random grids.
size: 32
obstacles: 0.2
instances: 50
agents: [10, 20, 30, 40, 50, 60]
solver: [hca, hca-pr, co-hca, co-hca-p]
window: [16] # the paper gives none for this table
cycles: 100

# Each cell has our mean cost on the common instances, the instances solved out of 50, and the paper's cost in square
# brackets.
#
#   robots   hca                  hca-pr               co-hca               co-hca-p
#   10       227 (50) [467]       230 (50) [475]       227 (50) [470]       223 (50) [464]
#   20       466 (50) [959]       479 (50) [1,004]     471 (50) [985]       451 (50) [946]
#   30       708 (49) [1,489]     735 (50) [1,556]     713 (50) [1,480]     681 (50) [1,416]
#   40       965 (46) [1,933]     1,008 (50) [2,054]   975 (50) [1,923]     924 (50) [1,891]
#   50       1,231 (42) [2,514]   1,282 (48) [2,670]   1,247 (50) [2,421]   1,164 (50) [2,222]
#   60       1,510 (40) [3,100]   1,577 (46) [3,246]   1,538 (50) [2,948]   1,438 (50) [2,919]
#
# We agree that:
#
# - co-hca-p has the least cost and hca-pr the greatest, for every fleet. With 60 robots they are 4.7% below and 4.5%
#   above hca; the paper has 5.8% and 4.7%.
# - hca solves the fewest instances.
# - Winner determination costs effort: 240 searches against 128 with 60 robots.
#
# We do not agree that:
#
# - co-hca costs less than hca from 30 robots up. Ours costs up to 2% more.
# - hca-pr solves the most. Our co- solvers solve all, with our two rules for trapped and waiting robots.
# - co-hca is faster than hca. hca needs one search for each robot and co-hca needs more, and our searches are no
#   slower for a full reservation table.
