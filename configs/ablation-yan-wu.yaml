# Figure 16: the encoder of Yan and Wu, which has a 3D convolution in place of spatial attention.
base: ablation
spatial: false
convolution: true
