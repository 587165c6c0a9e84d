# The shipped policy "guided-symbotic": orders under the shipped guide model.
base: guided-amazon
mix:
  - {map: symbotic, agents: 80}
  - {map: symbotic, agents: 100}
  - {map: symbotic, agents: 120}
  - {map: symbotic-long, agents: 110}
iterations: 120
decay: 0.991
validate_every: 40
