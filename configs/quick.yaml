# The default: a small features policy for amazon, trained in minutes on two cores.
# Other configs start from these values. docs/flags.md explains each key.
map: amazon
agents: 120
window: 20
period: 5
steps: 800

promote: 8
repair: pibt
beta: 100
search: wave
untangle: false # the policy is to feel the jams that it causes

input: features
path_length: 6
dim: 32
heads: 4
layers: 2
temporal: true
spatial: true
neighbours: 8
shortcut: true

iterations: 280
envs: 16
rollout: 4
orders: 8
advantage: local
circle_radius: 2
circle_steps: 12
ratio: choice
reuse: 2
batch: 16
clip: 0.2
entropy: 0.001
learning_rate: 0.003
cell_rate: 1
decay: 0.996
max_grad_norm: 0.5

# Read only with advantage critic; the first three with branch too.
reward: paper
kappa: 1000
sigma: 1000
gamma: 0.99
lambda: 1
scale_rewards: true

guide: none
# Read only with guide learned, and guide_iterations above 0.
guide_pairs: 8
guide_noise: 0.1
guide_learning_rate: 0.02

validate_every: 40
validation_seeds: 4
validation_orders: 1
report_seeds: 16
seed: 1
