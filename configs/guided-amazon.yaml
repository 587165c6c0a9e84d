# The shipped policy "guided-amazon": orders under the shipped guide model.
mix:
  - {map: amazon, agents: 80}
  - {map: amazon, agents: 120}
  - {map: amazon, agents: 160}
  - {map: amazon, agents: 240}
guide: learned
guide_features: true
iterations: 90
decay: 0.988
validate_every: 30
validation_seeds: 1
report_seeds: 0
