# The shipped policies with other fleets. pbs is slow with the largest, so it has fewer seeds.
title: Transfer to other fleets
map: [amazon, symbotic]
agents: [40, 60, 80, 100, 120, 140, 160]
groups:
  - {solver: [rhpp, rl]}
  - {solver: pbs, seeds: 4}

# Measured in tasks per agent, with --untangle=false. Each cell is rl, and in brackets its gain over rhpp.
#
#   robots     40              60              140             160
#   amazon     41.16 (+0.38)   38.77 (+1.24)   30.53 (+2.62)   28.61 (+2.33)
#   symbotic   24.33 (+0.44)   23.36 (+0.85)   18.52 (+1.34)   16.15 (+0.64*)
#
# * Within the noise: 160 robots jam in some seeds. The fleet of 140 is among those of training.
