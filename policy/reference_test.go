package policy

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy/internal/reference"
	"github.com/rlrhpp/rlrhpp/policy/internal/synthetic"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

const testRows, testCols = 5, 21

// architectures has every kind of layer, and heads of awkward widths.
var architectures = map[string]Architecture{
	"paper": {Input: Cells, PathLength: 3, Dim: 16, Heads: 2, Layers: 2, Temporal: true, Spatial: true},
	"features": {
		Input: Features, PathLength: 3, Dim: 16, Heads: 4, Layers: 1, Temporal: true, Spatial: true, Shortcut: true,
	},
	"neighbours": {
		Input: Features, PathLength: 2, Dim: 8, Heads: 2, Layers: 2, Temporal: true, Spatial: true,
		Neighbours: 3, Shortcut: true, RobotFeatures: 5, StepFeatures: 3,
	},
	"no temporal": {Input: Cells, PathLength: 2, Dim: 6, Heads: 2, Layers: 2, Spatial: true, Shortcut: true},
	"no spatial":  {Input: Features, PathLength: 2, Dim: 10, Heads: 1, Layers: 1, Temporal: true},
	"convolution": {
		Input: Features, PathLength: 3, Dim: 4, Heads: 2, Layers: 3, Temporal: true, Convolution: true,
		RobotFeatures: 5, StepFeatures: 3,
	},
}

// opinionated returns networks that are far from their bland initial weights.
func opinionated(a Architecture) (*Actor, *Critic) {
	a = a.ForMap(testRows, testCols)
	actor, critic := must.Get(NewActor(a, 1)), must.Get(NewCritic(a, 1))
	reference.Perturb(seed.New(2).Rand, actor.Weights(), 0.1)
	reference.Perturb(seed.New(3).Rand, critic.Weights(), 0.1)
	return actor, critic
}

// observe returns an observation whose paths are longer than a reads.
func observe(a Architecture, robots int) *rhpp.Observation {
	return synthetic.Observation(seed.New(uint64(robots)).Rand, robots, a.PathLength+1, testRows, testCols)
}

// referenceEncoder computes every time index of every layer, as the paper does.
func referenceEncoder(w *reference.Weights, a Architecture, obs *rhpp.Observation) []reference.Vector {
	var h reference.Tokens
	if a.Input == Cells {
		h = w.CellEmbedding(obs, a.PathLength, a.Dim)
	} else {
		h = w.FeatureEmbedding(obs, a.RobotFeatures, a.StepFeatures, a.PathLength, a.Dim)
	}
	if a.Convolution {
		volume := reference.NewVolume(obs, a.PathLength, a.Dim)
		for range a.Layers {
			volume.Deposit(h, obs)
			volume = w.Convolution(volume)
			h = w.Temporal(w.Norm(volume.AlongPaths(obs, a.PathLength)), a.Heads)
			h = w.FeedForward(w.Norm(h))
		}
		return h[0]
	}
	for range a.Layers {
		temporal, spatial := w.FeedForward, w.FeedForward
		if a.Temporal {
			temporal = func(x reference.Tokens) reference.Tokens { return w.Temporal(x, a.Heads) }
		}
		if a.Spatial && a.Neighbours > 0 {
			spatial = func(x reference.Tokens) reference.Tokens { return w.Local(x, obs, a.Heads, a.Neighbours) }
		} else if a.Spatial {
			spatial = func(x reference.Tokens) reference.Tokens { return w.Spatial(x, a.Heads) }
		}
		h = w.FeedForward(w.Norm(temporal(w.Norm(h))))
		h = w.FeedForward(w.Norm(spatial(w.Norm(h))))
	}
	return h[0]
}

// referenceActor gives all log-probabilities, and then all entropies.
func referenceActor(a Architecture, obs *rhpp.Observation, orders []rhpp.Order) reference.Function {
	return func(w *reference.Weights) reference.Vector {
		robots := referenceEncoder(w, a, obs)
		kv := reference.Map(robots, w.Linear(a.Dim, 2*a.Dim))
		keys := reference.Map(reference.Map(robots, w.Linear(a.Dim, a.Dim)), w.Linear(a.Dim, a.Dim))
		queries := w.Queries(robots)
		var scores, logProbs, entropies reference.Vector
		if a.Shortcut {
			scores = w.Shortcut(robots, obs, a.RobotFeatures)
		}
		for _, order := range orders {
			logProb, entropy := reference.Pointer(reference.Glimpses(queries, kv, order, a.Heads), keys, scores, order)
			logProbs, entropies = append(logProbs, logProb...), append(entropies, entropy...)
		}
		return append(logProbs, entropies...)
	}
}

func eachCase(t *testing.T, run func(t *testing.T, a Architecture, robots int)) {
	fleets := []int{1, 3, 16, 19}
	if testing.Short() {
		fleets = []int{3}
	}
	for name, a := range architectures {
		for _, robots := range fleets {
			t.Run(fmt.Sprintf("%s/%d robots", name, robots), func(t *testing.T) { run(t, a, robots) })
		}
	}
}

func TestActorMatchesReference(t *testing.T) {
	eachCase(t, func(t *testing.T, a Architecture, robots int) {
		actor, _ := opinionated(a)
		rng := seed.New(4).Rand
		obs, orders := observe(a, robots), synthetic.Orders(rng, 2, robots)
		var outputs []float32
		dOutputs, grad := synthetic.Floats(rng, 4*robots), make([]float32, len(actor.Weights()))
		must.Do(actor.NewWorker().Gradient(obs, orders, func(logProb, entropy, dLogProb, dEntropy []float32) {
			outputs = slices.Concat(logProb, entropy)
			copy(dEntropy, dOutputs[copy(dLogProb, dOutputs):])
		}, grad))
		want := referenceActor(actor.Architecture(), obs, orders)
		if err := want.Check(rng, actor.Weights(), outputs, dOutputs, grad, 30); err != nil {
			t.Error(err)
		}
	})
}

func TestCriticMatchesReference(t *testing.T) {
	eachCase(t, func(t *testing.T, a Architecture, robots int) {
		_, critic := opinionated(a)
		obs, worker := observe(a, robots), critic.NewWorker()
		value, grad := must.Get(worker.Value(obs)), make([]float32, len(critic.Weights()))
		must.Do(worker.Gradient(obs, func(seen float32) float32 {
			if seen != value {
				t.Errorf("the loss sees %g, but Value gives %g", seen, value)
			}
			return -3
		}, grad))
		want := reference.Function(func(w *reference.Weights) reference.Vector {
			robots := referenceEncoder(w, critic.Architecture(), obs)
			pooled := w.Pool(reference.Map(robots, w.Linear(a.Dim, 2*a.Dim)), a.Heads)
			return w.ValueHead(a.Dim)(pooled)
		})
		err := want.Check(seed.New(4).Rand, critic.Weights(), []float32{value}, []float32{-3}, grad, 20)
		if err != nil {
			t.Error(err)
		}
	})
}

func TestSamplingAgreesWithScoring(t *testing.T) {
	eachCase(t, func(t *testing.T, a Architecture, robots int) {
		robots += robots / 16 * 32
		actor, _ := opinionated(a)
		worker, obs, rng := actor.NewWorker(), observe(a, robots), seed.New(5).Rand
		orders := synthetic.Orders(rng, 3, robots)
		sampled, scored := make([]float32, 3*robots), make([]float32, 3*robots)
		must.Do(worker.Sample(obs, rng, orders, sampled))
		must.Do(worker.Score(obs, orders, scored, nil))
		for i := range sampled {
			if gap := sampled[i] - scored[i]; max(gap, -gap) > 1e-5 {
				t.Fatalf("choice %d has log-probability %g when sampled and %g when scored", i, sampled[i], scored[i])
			}
		}
	})
}
