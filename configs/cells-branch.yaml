# As cells, with the authors' paths of 40 steps, and with the other orders of a
# state as the baseline in place of the critic.
base: cells
path_length: 40

advantage: branch
orders: 16
iterations: 720
envs: 16
rollout: 2
batch: 8
