# The shipped policy "turning": orders for robots that turn, under their shipped guide model. It sees only built-in layouts.
base: guided-general
turning: true
turning_features: true
mix:
  - {map: amazon-13x35, agents: 80}
  - {map: amazon, agents: 120}
  - {map: symbotic-24x25, agents: 40}
  - {map: sorting-19x29, agents: 90}
  - {map: clutter-20x20, agents: 80}
  - {map: clutter-24x28, agents: 110}
  - {map: rooms-23x23, agents: 80}
  - {map: labyrinth-23x23, agents: 70}
iterations: 70
decay: 0.985
validate_every: 35
steps: 300
