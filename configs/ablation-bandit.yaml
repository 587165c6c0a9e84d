# Figure 17: each order is judged by the reward of its own step alone.
base: ablation
gamma: 0
