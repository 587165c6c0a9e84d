# The preset "symbotic" under the shipped guide model.
base: symbotic
guide: learned
guide_features: true
