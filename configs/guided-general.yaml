# The preset "general" under the shipped guide model.
base: general
guide: learned
guide_features: true
