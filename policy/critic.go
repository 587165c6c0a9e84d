package policy

import (
	"slices"

	seeds "github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/policy/internal/nn"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// A Critic estimates the return that follows an observation. It has an encoder of its own.
type Critic struct {
	architecture Architecture
	weights      []float32
}

// NewCritic returns an untrained critic, whose values are near zero.
func NewCritic(a Architecture, seed uint64) (*Critic, error) {
	a, err := a.complete()
	if err != nil {
		return nil, err
	}
	rng := seeds.New(seed, criticStream).Rand
	return &Critic{a, newCriticNetwork(a).Initial(rng)}, nil
}

// Architecture returns the critic's shape, with what its input depends on filled in.
func (c *Critic) Architecture() Architecture { return c.architecture }

// Weights returns the weights themselves, not a copy.
func (c *Critic) Weights() []float32 { return c.weights }

// Clone returns a critic with a copy of the weights.
func (c *Critic) Clone() *Critic { return &Critic{c.architecture, slices.Clone(c.weights)} }

// A CriticWorker computes with a critic's weights. One goroutine uses it at a time.
type CriticWorker struct {
	architecture Architecture
	network      *criticNetwork
}

// NewWorker returns a worker that shares the critic's weights.
func (c *Critic) NewWorker() *CriticWorker {
	w := &CriticWorker{c.architecture, newCriticNetwork(c.architecture)}
	w.network.Bind(c.weights)
	return w
}

// Value returns the estimate for obs, or an error if it is not finite.
func (w *CriticWorker) Value(obs *rhpp.Observation) (float32, error) {
	if err := w.architecture.checkObservation(&w.network.Network, obs); err != nil {
		return 0, err
	}
	y, err := w.network.Forward(w.network.value, nn.Input{Observation: obs})
	if err != nil {
		return 0, err
	}
	return y[0], nil
}

// Gradient adds the gradient of a loss to grad, which is laid out as the weights.
// Loss gets exactly what Value gives, and returns its own derivative with respect
// to it. After an error grad is unchanged.
func (w *CriticWorker) Gradient(
	obs *rhpp.Observation, loss func(value float32) (dValue float32), grad []float32,
) error {
	if err := w.architecture.checkObservation(&w.network.Network, obs); err != nil {
		return err
	}
	ofOutput := func(y, dy []float32) { dy[0] = loss(y[0]) }
	return w.network.Gradient(w.network.value, nn.Input{Observation: obs}, ofOutput, grad)
}
