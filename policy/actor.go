package policy

import (
	"math/rand/v2"
	"slices"

	seeds "github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/policy/internal/nn"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Keys of the random streams that initial weights are drawn from.
const (
	actorStream = iota
	criticStream
)

// An Actor is a distribution over priority orders, given an observation.
type Actor struct {
	architecture Architecture
	weights      []float32
}

// NewActor returns an untrained actor, whose orders are nearly uniform.
func NewActor(a Architecture, seed uint64) (*Actor, error) {
	a, err := a.complete()
	if err != nil {
		return nil, err
	}
	rng := seeds.New(seed, actorStream).Rand
	return &Actor{a, newActorNetwork(a).Initial(rng)}, nil
}

// Architecture returns the actor's shape, with what its input depends on filled in.
func (a *Actor) Architecture() Architecture { return a.architecture }

// Weights returns the weights themselves, not a copy.
func (a *Actor) Weights() []float32 { return a.weights }

// Clone returns an actor with a copy of the weights.
func (a *Actor) Clone() *Actor { return &Actor{a.architecture, slices.Clone(a.weights)} }

// An ActorWorker computes with an actor's weights. One goroutine uses it at a time.
//
// Its methods take K orders of N robots, and deal in K×N numbers: that of
// choice k of order i has index i×N + k. The log-probability of an order is the
// sum over its choices. NaN or an infinity anywhere gives an error.
type ActorWorker struct {
	architecture Architecture
	network      *actorNetwork
	seen         []bool    // scratch for checkPermutations
	choices      []float32 // the memory of the four slices that a loss gets
	keys         []float64 // the memory of vary
}

var _ rhpp.Orderer = (*ActorWorker)(nil)

// NewWorker returns a worker that shares the actor's weights.
func (a *Actor) NewWorker() *ActorWorker {
	w := &ActorWorker{architecture: a.architecture, network: newActorNetwork(a.architecture)}
	w.network.Bind(a.weights)
	return w
}

// View returns the least that an observation must hold. Longer paths do no harm.
func (w *ActorWorker) View() rhpp.View { return w.architecture.View() }

// Orders draws each of orders independently, from one encoding of obs.
// A policy with guide features then adds noise to four orders in five, but not to the first.
func (w *ActorWorker) Orders(obs *rhpp.Observation, rng *rand.Rand, orders []rhpp.Order) error {
	if err := w.Sample(obs, rng, orders, nil); err != nil {
		return err
	}
	if w.View().GuideFeatures {
		w.vary(rng, orders)
	}
	return nil
}

// Sample draws the orders, and also gives the log-probability of each choice unless
// logProb is nil. These agree with Score's up to rounding.
func (w *ActorWorker) Sample(obs *rhpp.Observation, rng *rand.Rand, orders []rhpp.Order, logProb []float32) error {
	if err := w.check(obs, orders, logProb); err != nil {
		return err
	}
	y, err := w.network.Forward(w.network.samples, nn.Input{Observation: obs, Orders: orders, Rand: rng})
	if err != nil {
		return err
	}
	unpack(y, len(orders), obs.Robots, logProb, nil)
	return nil
}

// Score gives the log-probability of each choice, and the entropy of the
// distribution that it was made from. Either result may be nil.
func (w *ActorWorker) Score(obs *rhpp.Observation, orders []rhpp.Order, logProb, entropy []float32) error {
	if err := w.checkGiven(obs, orders, logProb, entropy); err != nil {
		return err
	}
	y, err := w.network.Forward(w.network.scores, nn.Input{Observation: obs, Orders: orders})
	if err != nil {
		return err
	}
	unpack(y, len(orders), obs.Robots, logProb, entropy)
	return nil
}

// Gradient adds the gradient of a loss to grad, which is laid out as the weights.
// Loss gets exactly what Score gives, and sets its own derivatives with respect
// to those numbers in dLogProb and dEntropy, which are zero beforehand. It must
// not keep the slices. After an error grad is unchanged.
func (w *ActorWorker) Gradient(
	obs *rhpp.Observation, orders []rhpp.Order,
	loss func(logProb, entropy, dLogProb, dEntropy []float32), grad []float32,
) error {
	if err := w.checkGiven(obs, orders); err != nil {
		return err
	}
	n := len(orders) * obs.Robots
	w.choices = append(w.choices[:0], make([]float32, 4*n)...)
	quarter := func(i int) []float32 { return slices.Clip(w.choices[i*n : (i+1)*n]) }
	logProb, entropy, dLogProb, dEntropy := quarter(0), quarter(1), quarter(2), quarter(3)
	return w.network.Gradient(w.network.scores, nn.Input{Observation: obs, Orders: orders}, func(y, dy []float32) {
		unpack(y, len(orders), obs.Robots, logProb, entropy)
		loss(logProb, entropy, dLogProb, dEntropy)
		pack(dy, len(orders), obs.Robots, dLogProb, dEntropy)
	}, grad)
}

// unpack copies the decoder's output to those results that are not nil.
func unpack(y []float32, orders, robots int, logProb, entropy []float32) {
	for i := range orders {
		orderLogProb, orderEntropy := nn.Choices(y, i, robots)
		if logProb != nil {
			copy(logProb[i*robots:], orderLogProb)
		}
		if entropy != nil {
			copy(entropy[i*robots:], orderEntropy)
		}
	}
}

// pack is the reverse of unpack.
func pack(y []float32, orders, robots int, logProb, entropy []float32) {
	for i := range orders {
		orderLogProb, orderEntropy := nn.Choices(y, i, robots)
		copy(orderLogProb, logProb[i*robots:])
		copy(orderEntropy, entropy[i*robots:])
	}
}

func (w *ActorWorker) check(obs *rhpp.Observation, orders []rhpp.Order, results ...[]float32) error {
	if err := w.architecture.checkObservation(&w.network.Network, obs); err != nil {
		return err
	}
	return checkLengths(obs.Robots, orders, results...)
}

// checkGiven is check for orders that are read, not written.
func (w *ActorWorker) checkGiven(obs *rhpp.Observation, orders []rhpp.Order, results ...[]float32) error {
	if err := w.check(obs, orders, results...); err != nil {
		return err
	}
	w.seen = slices.Grow(w.seen[:0], obs.Robots)[:obs.Robots]
	return checkPermutations(orders, w.seen)
}
