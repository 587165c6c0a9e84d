# The shipped guide model for robots that turn: train with --save-guide-model guide/learned-turning.json.
base: guide
turning: true
mix:
  - {map: amazon, agents: 100, guide_steps: 300}
  - {map: amazon, agents: 180}
  - {map: symbotic, agents: 70, guide_steps: 250}
  - {map: clutter, agents: 130}
  - {map: clutter, agents: 240}
  - {map: rooms-23x35, agents: 110}
guide_iterations: 50
guide_pairs: 18
guide_steps: 150
guide_learning_rate: 0.035
validation_seeds: 2
