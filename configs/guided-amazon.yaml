# The preset "amazon" under the shipped guide model.
base: amazon
guide: learned
guide_features: true
