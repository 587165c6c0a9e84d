# Figure 15: no penalty for stalled robots. Add --kappa 100 or 10000 for the other curves.
base: ablation
kappa: 0
