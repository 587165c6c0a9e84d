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

# Each is one training run of 10,240 planning steps, about a minute of CPU, on symbotic with 120 robots. It uses Eq.
# 2, a critic, features and no promotion, and is measured at K = 1, where random orders reach 12.88 ± 0.75. With one
# run each, a difference under about 1 means little.
#
#   preset and flags         change                            TPA
#   ablation                 none: kappa and sigma are 1,000   16.84 ± 0.57
#   ablation-kappa           kappa 0                           16.76 ± 0.55
#   ablation --kappa 100                                       16.48 ± 0.74
#   ablation --kappa 10000                                     14.28 ± 0.85
#   ablation-sigma           sigma 0                           14.04 ± 0.81
#   ablation --sigma 100                                       15.50 ± 0.90
#   ablation --sigma 10000                                     17.00 ± 0.58
#   ablation-no-temporal     no temporal attention             16.25 ± 0.76
#   ablation-no-spatial      no spatial attention              16.55 ± 1.08
#   ablation-bandit          the one-step bandit               17.34 ± 0.73
