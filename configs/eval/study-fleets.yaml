# The shipped policies with other fleets. pbs is slow with the largest, so it has fewer seeds.
title: Transfer to other fleets
map: [amazon, symbotic]
agents: [40, 60, 80, 100, 120, 140, 160]
groups:
  - {solver: [rhpp, rl]}
  - {solver: pbs, seeds: 4}
