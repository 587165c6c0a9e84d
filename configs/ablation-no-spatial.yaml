# Figure 16: an MLP in place of spatial attention.
base: ablation
spatial: false
