# The shipped policy "general". It never sees the maps on which its transfer is
# measured: kiva, sorting, the symbotic variants and the MovingAI maps.
mix:
  - {map: amazon, agents: 60}
  - {map: amazon, agents: 120}
  - {map: amazon-13x35, agents: 70}
  - {map: amazon-25x57, agents: 170}
  - {map: symbotic, agents: 110}
  - {map: symbotic-24x25, agents: 60}
  - {map: sorting-19x29, agents: 130}
  - {map: sorting-13x41, agents: 90}
iterations: 500
decay: 0.9975
validate_every: 125
validation_seeds: 1
validation_orders: 5

# Measured in tasks per agent, with --untangle=false. The gain is paired, with its 95% interval.
#
#   rlrhpp eval --map MAP --agents N --solver rhpp,rl
#
#   map                      robots   rl      gain over rhpp
#   kiva                     180      24.35   +2.48 [2.38, 2.57]
#   sorting                  400      24.93   +0.09 [0.06, 0.11]
#   random-32-32-20          150      32.20   +0.36 [0.31, 0.42]
#   room-32-32-4             80       26.37   +0.65 [0.57, 0.73]
#   maze-32-32-2             80       13.12   +0.07 [0.03, 0.10]
#   warehouse-10-20-10-2-1   300      9.13    +0.05 [0.04, 0.07]
#   den520d                  300      4.20    0.000 [−0.003, 0.002]
#   den520d, 8 seeds         1,000    4.16    +0.009 [0.004, 0.013]
