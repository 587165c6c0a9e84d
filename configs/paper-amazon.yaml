# RL-RH-PP as published (section 5.1.2 and Table 9), on amazon.
map: amazon
agents: 120
promote: 0
repair: wait

input: cells
path_length: 40
dim: 32
heads: 4
layers: 2
neighbours: 0
shortcut: false

# Z = 4000 updates, with a new rollout of 16 whole episodes before every third.
iterations: 1334
reuse: 3
envs: 16
rollout: 160
orders: 1
batch: 32

advantage: critic
ratio: order
reward: paper
kappa: 1000
sigma: 1000
gamma: 0.99
lambda: 1
clip: 0.2
entropy: 0.01
learning_rate: 0.001
decay: 0.999
max_grad_norm: 0.5

validate_every: 1
validation_seeds: 16
