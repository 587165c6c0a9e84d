# Figure 15: no penalty for robots without a path. Add --sigma 100 or 10000 for the other curves.
base: ablation
sigma: 0
