# Figure 16: an MLP in place of temporal attention.
base: ablation
temporal: false
