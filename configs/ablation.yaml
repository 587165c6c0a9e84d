# The full model of the paper's ablations (section 5.6), at a small budget: Eq. 2,
# a critic, one order a step and no promotion, but with features as the input.
map: symbotic
promote: 0
advantage: critic
orders: 1
gamma: 0.9
lambda: 0.5
iterations: 80
envs: 8
rollout: 16
reuse: 1
batch: 32
layers: 1
decay: 0.99
validate_every: 20
validation_seeds: 2
