// Package train teaches a policy to choose priority orders, by Proximal Policy
// Optimization (RL-RH-PP, Algorithm 1). Before that it can train the model of
// a guide, by an evolution strategy.
//
// [Start] or [Resume] gives a [Trainer], whose Run keeps a run folder up to date
// after every iteration. The weights depend on the [Config] alone: not on the
// number of threads, nor on how often the run was stopped and resumed.
package train
