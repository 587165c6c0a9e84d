// Package policybench has the workloads by which the policy's speed is judged,
// for Go's benchmarks and for the bench command. Each runs on one thread.
package policybench

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/synthetic"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// A Workload does the same work at each call. Its first call is slower, as it
// builds graphs and buffers.
type Workload func() error

// Case is the size of a workload.
type Case struct {
	Architecture   policy.Architecture
	Robots, Orders int
	Rows, Cols     int
}

// Paper returns the paper's network with 80 robots on a map of Amazon's size.
func Paper(orders int) Case {
	return Case{policy.PaperArchitecture(), 80, orders, 17, 46}
}

func (c Case) actor() (*policy.Actor, error) {
	return policy.NewActor(c.Architecture.ForMap(c.Rows, c.Cols), 0)
}

func (c Case) input() (*rhpp.Observation, []rhpp.Order) {
	rng := seed.New(0).Rand
	return synthetic.Observation(rng, c.Robots, c.Architecture.PathLength, c.Rows, c.Cols), synthetic.Orders(rng, c.Orders, c.Robots)
}

// ActorGradient returns the actor's forward and backward pass over one observation.
func ActorGradient(c Case) (Workload, error) {
	actor, err := c.actor()
	if err != nil {
		return nil, err
	}
	worker, grad := actor.NewWorker(), make([]float32, len(actor.Weights()))
	obs, orders := c.input()
	loss := func(_, _, dLogProb, dEntropy []float32) {
		for i := range dLogProb {
			dLogProb[i], dEntropy[i] = -1, -0.01
		}
	}
	return func() error {
		clear(grad)
		return worker.Gradient(obs, orders, loss, grad)
	}, nil
}

// ActorSample returns the encoding of one observation and the drawing of the orders.
func ActorSample(c Case) (Workload, error) {
	actor, err := c.actor()
	if err != nil {
		return nil, err
	}
	worker, rng := actor.NewWorker(), seed.New(1).Rand
	obs, orders := c.input()
	return func() error { return worker.Orders(obs, rng, orders) }, nil
}

// CriticGradient returns the critic's forward and backward pass over one observation.
func CriticGradient(c Case) (Workload, error) {
	critic, err := policy.NewCritic(c.Architecture.ForMap(c.Rows, c.Cols), 0)
	if err != nil {
		return nil, err
	}
	worker, grad := critic.NewWorker(), make([]float32, len(critic.Weights()))
	obs, _ := c.input()
	return func() error {
		clear(grad)
		return worker.Gradient(obs, func(value float32) float32 { return value - 1 }, grad)
	}, nil
}
