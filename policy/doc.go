// Package policy is the neural network that proposes priority orders, the
// critic that helps to train it, and the checkpoint file that holds both.
//
// The network is that of RL-RH-PP, section 4.4: an encoder of temporal and
// spatial attention gives each robot an embedding, and a pointer decoder picks
// the robots one by one.
//
// An [Actor] or a [Critic] is an architecture and a flat slice of weights. To
// compute with one, each goroutine makes a worker of its own. Workers share the
// weights, which may be changed in place while no worker is running. A result
// has the same bits whichever worker computes it, and whatever it computed before.
package policy
