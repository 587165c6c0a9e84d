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
