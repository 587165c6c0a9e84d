# A run that uses its whole limit takes 160 s, so such rows have fewer than the
# paper's 16 seeds. The endpoint methods refuse symbotic.
title: "RL-RH-PP, Table 3: all solvers at 1 s a planning step"
untangle: false
map: [amazon, symbotic]
agents: [80, 100, 120]
groups:
  - {solver: [rl, rhpp, dq, shortest-first, pibt, lra]}
  - {solver: rl, label: 1 s, time_limit: 1s, seeds: 2}
  - {solver: rl, label: 20 ms, time_limit: 20ms}
  - {solver: pbs, time_limit: 1s}
  - {solver: wppl, time_limit: 1s, seeds: 2}
  - {solver: [ecbs, whca], map: amazon, time_limit: 1s, seeds: 4}
  - {solver: [ecbs, whca], map: symbotic, time_limit: 1s, seeds: 1}
  - {solver: cbs, time_limit: 1s, seeds: 1}
against: pbs

# Measured in tasks per agent, with --untangle=false. The three figures are for 80 / 100 / 120 robots. The endpoint
# methods are run apart:
#
#   rlrhpp eval --agents 80,100,120 --solver hold-endpoints --time-limit 1s --seeds 4
#   rlrhpp eval --agents 80 --solver dummy-paths --time-limit 1s --seeds 4
#
#   amazon           seeds   TPA                     ms a step      the paper
#   rl, 1 s          2       39.09 / 37.34 / 35.78   1,000
#   wppl             2       38.71 / 36.80 / 35.05   1,000          29.70 / 26.60 / 23.59
#   rl, 20 ms        16      38.43 / 36.25 / 34.16   20
#   pbs              16      36.98 / 34.51 / 32.01   5 / 11 / 22    22.13 / 4.92 / 3.37
#   rl, K = 5        16      36.57 / 34.38 / 32.44   4 / 6 / 7      31.80 / 28.84 / 25.56
#   ecbs             4       35.43 / 33.36 / 31.43   11 / 30 / 60
#   whca             4       32.74 / 30.00 / 27.73   1 / 4 / 62
#   dummy-paths      4       32.27 / too few homes   1
#   hold-endpoints   4       31.68 / 28.89 / 26.32   1
#   pibt             16      25.89 / 22.10 / 19.09   0.2            21.19 / 18.62 / 16.09
#   cbs              1       24.66 / 20.52 / 18.57   1,001          4.94 / 3.58 / 2.84
#   lra              16      24.13 / 20.47 / 17.61   0.1
#
#   symbotic    seeds   TPA                     ms a step         the paper
#   rl, 1 s     2       22.94 / 22.13 / 21.37   1,000
#   wppl        2       22.83 / 22.10 / 19.93   1,000             16.29 / 13.73 / 10.05
#   rl, 20 ms   16      22.95 / 22.02 / 20.84   20
#   pbs         16      22.72 / 21.66 / 20.49   3 / 4 / 7         20.83 / 14.04 / 1.76
#   rl, K = 5   16      22.37 / 21.21 / 20.02   4 / 7 / 7         18.38 / 15.38 / 11.31
#   whca        1       18.43 / 16.72 / 13.03   364 / 913 / 982
#   ecbs        1       17.41 / 13.56 / 13.07   505 / 822 / 764
#   pibt        16      12.71 / 9.47 / 7.55     0.2               5.16 / 3.65 / 2.67
#   lra         16      12.47 / 10.67 / 9.03    0.1
#   cbs         1       11.80 / 9.59 / 9.95     1,001             3.27 / 2.15 / 1.50
#
# cbs solves no window, so its figure is that of the repair.
#
#   gain over pbs     80 robots              100 robots             120 robots
#   amazon, K = 5     −0.42 [−0.51, −0.33]   −0.12 [−0.26, 0.01]    +0.42 [0.26, 0.59]
#   symbotic, K = 5   −0.35 [−0.42, −0.28]   −0.45 [−0.54, −0.35]   −0.48 [−0.55, −0.40]
#   amazon, 20 ms     +1.44 [1.31, 1.57]     +1.75 [1.61, 1.89]     +2.15 [2.05, 2.24]
#   symbotic, 20 ms   +0.23 [0.16, 0.29]     +0.37 [0.25, 0.48]     +0.35 [0.24, 0.46]
#
# With 100 ms and 120 robots (8 seeds on amazon, 16 on symbotic), and the gain over wppl:
#
#   solver   amazon         gain                 symbotic       gain
#   wppl     34.45 ± 0.32                        20.46 ± 0.95
#   rhpp     34.98 ± 0.25   +0.53 [0.40, 0.65]   21.15 ± 0.40   +0.68 [0.21, 1.16]
#   rl       35.07 ± 0.29   +0.62 [0.50, 0.73]   21.24 ± 0.29   +0.77 [0.29, 1.26]
#
# What the defaults are worth, with --agents 120 --work-limit 6000 --seeds 4:
#
#   solver and flags                      amazon         symbotic
#   pibt                                  19.11 ± 0.43   8.01 ± 0.28
#   pibt --priority oldest                17.53 ± 0.50   5.94 ± 0.71
#   pibt --swap=false                     19.11 ± 0.43   3.35 ± 0.55
#   pibt --priority oldest --swap=false   17.53 ± 0.50   3.36 ± 0.43
#   wppl                                  33.67 ± 0.22   20.66 ± 0.41
#   wppl --swap=false                                    14.13 ± 1.99
#   lra                                   17.79 ± 0.15   8.84 ± 0.72
#   lra --repair wait                     0.12 ± 0.05    0.01 ± 0.02
