# The shipped guide model: train with --save-guide-model guide/learned.json. It sees only built-in layouts.
mix:
  - {map: amazon, agents: 110, guide_steps: 500}
  - {map: amazon, agents: 230}
  - {map: symbotic, agents: 100, guide_steps: 300}
  - {map: clutter, agents: 300}
  - {map: rooms, agents: 230}
  - {map: labyrinth, agents: 200}
  - {map: rooms-23x35, agents: 160}
guide: learned
guide_iterations: 100
guide_pairs: 21
guide_steps: 180
guide_noise: 0.14
guide_learning_rate: 0.022
iterations: 0
validate_every: 25
validation_seeds: 3
report_seeds: 0
