# The paper's method, fitted to a CPU: its cell input, network, critic, Eq. 2 and
# planner without promotion.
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

# The reasons for the changes, which are not ablated one by one:
# - repair: with a correct wait repair this fleet jams for good. Random orders then reach 1.53, and no policy does
#   better.
# - path_length: a planning step costs about a sixth of one with 40.
# - envs, reuse: an iteration takes seconds, not minutes. Rollouts stay whole episodes: on short ones the critic
#   learned nothing.
# - gamma, lambda: a short return is less noisy.
# - learning_rate, cell_rate: the cells' vectors must move far, and the dense layers must not drift on noise.
# - entropy: with a bonus and the paper's rate, the policy became uniform and its gradient vanished.
#
# Measured in tasks per agent, from one training run each:
#
#   rlrhpp eval --map symbotic --agents 120 --promote 0 --orders 1,5 --solver rhpp,rl --policy runs/cells/best.ckpt
#
#   preset          baseline of the advantage       CPU time   K = 1   gain                 K = 5   gain
#   random orders                                              12.88                        13.59
#   cells           the paper's critic              75 min     14.84   +1.95 [1.13, 2.77]   15.64   +2.05 [1.13, 2.97]
#   cells-branch    the other orders of the state   24 min     15.07   +2.19 [1.11, 3.26]   16.31   +2.72 [2.12, 3.32]
#
# The published settings reach 18.00 against 17.67 at K = 1, or +0.34 [−3.59, 4.26], after 0.4% of their planning
# steps:
#
#   rlrhpp train --config paper-amazon --agents 80 --envs 1 --iterations 90 --validate-every 10
