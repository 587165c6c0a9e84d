package policy

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy/internal/synthetic"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func sum(x []float32) (total float64) {
	for _, v := range x {
		total += float64(v)
	}
	return total
}

// reinforce is the loss -Σ logProb - Σ entropy / 2.
func reinforce(_, _, dLogProb, dEntropy []float32) {
	for i := range dLogProb {
		dLogProb[i], dEntropy[i] = -1, -0.5
	}
}

// results is everything that workers compute from one observation.
type results struct {
	Orders                    []rhpp.Order
	Sampled, LogProb, Entropy []float32
	ActorGrad, CriticGrad     []float32
	Value                     float32
}

func compute(actor *ActorWorker, critic *CriticWorker, obs *rhpp.Observation, k int) results {
	rng, n := seed.New(6).Rand, k*obs.Robots
	r := results{
		Orders:  synthetic.Orders(rng, k, obs.Robots),
		Sampled: make([]float32, n), LogProb: make([]float32, n), Entropy: make([]float32, n),
		ActorGrad: make([]float32, actor.network.Size()), CriticGrad: make([]float32, critic.network.Size()),
	}
	must.Do(actor.Sample(obs, rng, r.Orders, r.Sampled))
	must.Do(actor.Score(obs, r.Orders, r.LogProb, r.Entropy))
	must.Do(actor.Gradient(obs, r.Orders, reinforce, r.ActorGrad))
	must.Do(critic.Gradient(obs, func(value float32) float32 { return value }, r.CriticGrad))
	r.Value = must.Get(critic.Value(obs))
	return r
}

func TestResultsDoNotDependOnTheWorkerOrItsPast(t *testing.T) {
	for name, a := range architectures {
		actor, critic := opinionated(a)
		obs := observe(a, 21)
		want := compute(actor.NewWorker(), critic.NewWorker(), obs, 2)
		var group sync.WaitGroup
		for _, past := range [][]int{{21}, {40, 21, 3}, {21, 1, 33}} {
			group.Go(func() {
				actor, critic := actor.NewWorker(), critic.NewWorker()
				for i, robots := range past {
					compute(actor, critic, synthetic.Observation(seed.New(7).Rand, robots, 4, testRows, testCols), 2+i)
				}
				if got := compute(actor, critic, obs, 2); !reflect.DeepEqual(got, want) {
					t.Errorf("%s: results differ after fleets of %v", name, past)
				}
			})
		}
		group.Wait()
	}
}

func TestGradientSeesExactlyTheScoresAndAccumulates(t *testing.T) {
	actor, critic := opinionated(architectures["features"])
	worker, obs := actor.NewWorker(), observe(actor.Architecture(), 18)
	r := compute(worker, critic.NewWorker(), obs, 2)
	twice := slices.Clone(r.ActorGrad)
	must.Do(worker.Gradient(obs, r.Orders, func(logProb, entropy, dLogProb, dEntropy []float32) {
		if !slices.Equal(logProb, r.LogProb) || !slices.Equal(entropy, r.Entropy) {
			t.Error("the loss does not see what Score gives")
		}
		if sum(dLogProb) != 0 || sum(dEntropy) != 0 {
			t.Error("the derivatives do not start at zero")
		}
		reinforce(logProb, entropy, dLogProb, dEntropy)
	}, twice))
	for i, once := range r.ActorGrad {
		if twice[i] != 2*once {
			t.Fatalf("weight %d: %g after two passes, %g after one", i, twice[i], once)
		}
	}
}

func TestWorkersFollowTheWeights(t *testing.T) {
	a := architectures["neighbours"]
	actor := must.Get(NewActor(a, 1))
	frozen, worker := actor.Clone().NewWorker(), actor.NewWorker()
	obs, orders := observe(a, 6), synthetic.Orders(seed.New(8).Rand, 1, 6)
	for range 100 {
		grad := make([]float32, len(actor.Weights()))
		must.Do(worker.Gradient(obs, orders, func(_, _, dLogProb, _ []float32) {
			copy(dLogProb, slices.Repeat([]float32{1}, 6))
		}, grad))
		for i, g := range grad {
			actor.Weights()[i] += 0.003 * g
		}
	}
	before, after := make([]float32, 6), make([]float32, 6)
	must.Do(frozen.Score(obs, orders, before, nil))
	must.Do(worker.Score(obs, orders, after, nil))
	if p, q := math.Exp(sum(before)), math.Exp(sum(after)); p > 0.002 || q < 0.5 {
		t.Errorf("gradient ascent takes an order's probability from %g to %g", p, q)
	}
}

func TestOrdersAreDrawnWithTheirProbability(t *testing.T) {
	const draws = 20000
	actor, _ := opinionated(architectures["features"])
	rng := seed.New(9).Rand
	orders, logProb := synthetic.Orders(rng, draws, 3), make([]float32, 3*draws)
	must.Do(actor.NewWorker().Sample(observe(actor.Architecture(), 3), rng, orders, logProb))
	counts, chances := map[string]float64{}, map[string]float64{}
	for i, order := range orders {
		counts[fmt.Sprint(order)]++
		chances[fmt.Sprint(order)] = math.Exp(sum(logProb[3*i:][:3]))
	}
	total := 0.0
	for order, p := range chances {
		total += p
		if math.Abs(counts[order]-draws*p) > 4*math.Sqrt(draws*p)+1 {
			t.Errorf("%s has probability %.4f and frequency %.4f", order, p, counts[order]/draws)
		}
	}
	if math.Abs(total-1) > 1e-3 {
		t.Errorf("the probabilities sum to %g", total)
	}
}

func TestFreshActorIsNearlyUniform(t *testing.T) {
	const robots = 40
	for _, a := range []Architecture{PaperArchitecture().ForMap(testRows, testCols), architectures["features"]} {
		entropy := make([]float32, robots)
		worker := must.Get(NewActor(a, 1)).NewWorker()
		must.Do(worker.Score(observe(a, robots), synthetic.Orders(seed.New(1).Rand, 1, robots), nil, entropy))
		if uniform, _ := math.Lgamma(robots + 1); math.Abs(sum(entropy)/uniform-1) > 1e-3 {
			t.Errorf("%s: entropy %g, against %g for uniform orders", a.Input, sum(entropy), uniform)
		}
	}
}

func TestNumbersThatAreNotFiniteGiveErrors(t *testing.T) {
	a := architectures["neighbours"]
	nan := float32(math.NaN())
	for name, spoil := range map[string]func(weights, values []float32){
		"NaN weight":      func(weights, _ []float32) { weights[len(weights)-1] = nan },
		"infinite weight": func(weights, _ []float32) { weights[7] = float32(math.Inf(-1)) },
		"NaN feature":     func(_, values []float32) { values[1] = nan },
		"overflow": func(weights, _ []float32) {
			copy(weights, slices.Repeat([]float32{3e38, -3e38, 1e38}, len(weights)))
		},
	} {
		actor, critic := opinionated(a)
		acting, judging, obs := actor.NewWorker(), critic.NewWorker(), observe(a, 20)
		want := compute(acting, judging, obs, 2)
		goodActor, goodCritic := actor.Clone(), critic.Clone()
		spoil(actor.Weights(), obs.Values)
		spoil(critic.Weights(), obs.Values)

		orders, grad := synthetic.Orders(seed.New(1).Rand, 2, 20), make([]float32, len(actor.Weights()))
		_, valueErr := judging.Value(obs)
		for i, err := range []error{
			acting.Orders(obs, seed.New(1).Rand, orders),
			acting.Score(obs, orders, nil, nil),
			acting.Gradient(obs, orders, reinforce, grad),
			valueErr,
			judging.Gradient(obs, func(float32) float32 { return 1 }, slices.Clone(want.CriticGrad)),
		} {
			if err == nil || !strings.HasSuffix(err.Error(), "not finite") {
				t.Errorf("%s: call %d gives %v", name, i, err)
			}
		}
		if sum(grad) != 0 {
			t.Errorf("%s: the gradient is changed", name)
		}

		copy(actor.Weights(), goodActor.Weights())
		copy(critic.Weights(), goodCritic.Weights())
		if !reflect.DeepEqual(compute(acting, judging, observe(a, 20), 2), want) {
			t.Errorf("%s: the workers do not recover", name)
		}
	}
}

func TestLossThatIsNotFiniteLeavesTheGradient(t *testing.T) {
	_, critic := opinionated(architectures["features"])
	grad := make([]float32, len(critic.Weights()))
	infinite := func(float32) float32 { return float32(math.Inf(1)) }
	err := critic.NewWorker().Gradient(observe(critic.Architecture(), 4), infinite, grad)
	if err == nil || sum(grad) != 0 {
		t.Errorf("got error %v and a gradient that sums to %g", err, sum(grad))
	}
}

// Scores may outgrow the number that masks a robot.
func TestHugeScoresStillGiveOrders(t *testing.T) {
	actor, _ := opinionated(architectures["features"])
	actor.Weights()[len(actor.Weights())-1] = 1e30
	orders := synthetic.Orders(seed.New(1).Rand, 3, 21)
	_ = actor.NewWorker().Orders(observe(actor.Architecture(), 21), seed.New(1).Rand, orders)
	if err := checkPermutations(orders, make([]bool, 21)); err != nil {
		t.Error(err)
	}
}

func TestUnfitInputIsRefused(t *testing.T) {
	for _, c := range []struct {
		architecture, want string
		spoil              func(*rhpp.Observation, []rhpp.Order)
	}{
		{"paper", "for a 5x21 map, and cannot run on a 21x5 one", func(obs *rhpp.Observation, _ []rhpp.Order) {
			obs.Rows, obs.Cols = obs.Cols, obs.Rows
		}},
		{"paper", "cell 105", func(obs *rhpp.Observation, _ []rhpp.Order) { obs.Paths[0] = testRows * testCols }},
		{"paper", "no robots", func(obs *rhpp.Observation, _ []rhpp.Order) { obs.Robots = 0 }},
		{"neighbours", "0 cells", func(obs *rhpp.Observation, _ []rhpp.Order) { obs.Paths = nil }},
		{"features", "paths of length 3", func(obs *rhpp.Observation, _ []rhpp.Order) { obs.PathLength = 2 }},
		{"features", "reads features", func(obs *rhpp.Observation, _ []rhpp.Order) {
			obs.Features, obs.Values = false, nil
		}},
		{"features", "order 1 has 3 entries", func(_ *rhpp.Observation, orders []rhpp.Order) {
			orders[1] = orders[1][:3]
		}},
		{"features", "robot 2 twice", func(_ *rhpp.Observation, orders []rhpp.Order) {
			orders[0] = rhpp.Order{0, 2, 1, 2}
		}},
		{"features", "robot -1", func(_ *rhpp.Observation, orders []rhpp.Order) { orders[0][0] = -1 }},
	} {
		actor, _ := opinionated(architectures[c.architecture])
		obs, orders := observe(actor.Architecture(), 4), synthetic.Orders(seed.New(1).Rand, 2, 4)
		c.spoil(obs, orders)
		wantBadInput(t, actor.NewWorker().Score(obs, orders, nil, nil), c.want)
	}
}

func TestUnsoundArchitecturesAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Architecture){
		`not "pixels"`:      func(a *Architecture) { a.Input = "pixels" },
		"path_length":       func(a *Architecture) { a.PathLength = 0 },
		"dim must be from":  func(a *Architecture) { a.Dim = 1 << 30 },
		"heads must be":     func(a *Architecture) { a.Heads = 0 },
		"multiple of heads": func(a *Architecture) { a.Heads = 5 },
		"layers":            func(a *Architecture) { a.Layers = 1000 },
		"neighbours":        func(a *Architecture) { a.Neighbours = -1 },
		"size of the map":   func(a *Architecture) { a.Rows = 0 },
		"too large":         func(a *Architecture) { a.Rows, a.Cols = 9000, 9000 },
	} {
		a := PaperArchitecture().ForMap(17, 46)
		spoil(&a)
		_, err := NewActor(a, 0)
		wantBadInput(t, err, want)
		_, err = NewCritic(a, 0)
		wantBadInput(t, err, want)
	}
}

func wantBadInput(t *testing.T, err error, text string) {
	t.Helper()
	if !bad.IsInput(err) || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want bad input with %q", err, text)
	}
}
