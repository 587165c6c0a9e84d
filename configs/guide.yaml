# The shipped guide model: train with --save-guide-model guide/learned.json. It sees only built-in layouts.
mix:
  - {map: amazon, agents: 120}
  - {map: amazon, agents: 220, guide_steps: 200}
  - {map: symbotic, agents: 120}
  - {map: sorting-19x29, agents: 130}
  - {map: clutter, agents: 250, guide_steps: 150}
  - {map: rooms, agents: 200, guide_steps: 150}
  - {map: labyrinth, agents: 100, guide_steps: 150}
guide: learned
guide_iterations: 300
guide_pairs: 14
guide_steps: 300
iterations: 0
guide_features: true # for a run that goes on to PPO
validate_every: 25
validation_seeds: 2
report_seeds: 4
