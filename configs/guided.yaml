# A guide model from nothing, and then orders on top of it, for amazon with 120 robots: minutes on two cores.
guide: learned
guide_iterations: 200
guide_steps: 400
guide_features: true
iterations: 160
decay: 0.993
