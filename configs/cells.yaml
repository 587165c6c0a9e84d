# The paper's method, fitted to a CPU: its cell input, network, critic, Eq. 2 and
# planner without promotion. docs/results.md gives the reason for each change.
base: paper-symbotic
repair: pibt
path_length: 6

iterations: 1400
envs: 2
reuse: 1
gamma: 0.5
lambda: 0.5
entropy: 0
learning_rate: 0.0003
cell_rate: 100

validate_every: 40
validation_seeds: 8
