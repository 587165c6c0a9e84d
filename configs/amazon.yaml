# The shipped policy "amazon".
mix:
  - {map: amazon, agents: 80}
  - {map: amazon, agents: 100}
  - {map: amazon, agents: 120}
  - {map: amazon, agents: 140}
iterations: 500
decay: 0.9975
validate_every: 125
validation_seeds: 1
validation_orders: 5
