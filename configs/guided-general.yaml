# The shipped policy "guided-general": orders under the shipped guide model. It sees only built-in layouts.
base: guided-amazon
mix:
  - {map: amazon-13x35, agents: 110}
  - {map: symbotic-24x25, agents: 60}
  - {map: sorting-19x29, agents: 130}
  - {map: clutter-20x20, agents: 125}
  - {map: clutter-24x28, agents: 160}
  - {map: rooms-23x23, agents: 130}
  - {map: rooms-17x35, agents: 120}
  - {map: labyrinth-23x23, agents: 125}
iterations: 120
decay: 0.991
validate_every: 40
steps: 400
