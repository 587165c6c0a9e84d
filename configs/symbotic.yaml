# The shipped policy "symbotic".
mix:
  - {map: symbotic, agents: 80}
  - {map: symbotic, agents: 100}
  - {map: symbotic, agents: 120}
  - {map: symbotic, agents: 140}
iterations: 500
decay: 0.9975
validate_every: 125
validation_seeds: 1
validation_orders: 5
