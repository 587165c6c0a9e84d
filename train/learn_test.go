package train

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// deadEnds has three dead ends. In each, an even robot wants in and an odd one, deeper down, wants out.
func deadEnds() scenario {
	g := mapf.MustGrid(`
		..@@@@
		......
		@@@@@@
		..@@@@
		......
		@@@@@@
		..@@@@
		......`)
	tasks, w := new(task.Lists), &layout.Warehouse{Name: "dead ends", Grid: g, FixedStarts: true}
	for row := 1; row < g.Rows(); row += 3 {
		w.Starts = append(w.Starts, g.At(row, 2), g.At(row, 4))
		tasks.Goals = append(tasks.Goals, []mapf.Cell{g.At(row, 5)}, []mapf.Cell{g.At(row, 0)})
	}
	w.Tasks = tasks
	return scenario{Fleet: Fleet{Map: w.Name, Agents: len(w.Starts)}, warehouse: w}
}

// costOf returns the cost of an order in the first planning step.
func costOf(t *testing.T, e *env.Env, order rhpp.Order) float64 {
	must.Do(e.Reset(0))
	return must.Get(e.Step(t.Context(), []rhpp.Order{order})).Cost
}

// shareOfBest returns how often a policy draws an order of the least cost.
func shareOfBest(t *testing.T, e *env.Env, actor *policy.ActorWorker, least float64) float64 {
	must.Do(e.Reset(0))
	orders, best := rhpp.NewOrders(400, e.Observation().Robots), 0.0
	must.Do(actor.Sample(e.Observation(), seed.New(0).Rand, orders, nil))
	for _, order := range orders {
		if costOf(t, e, order) == least {
			best++
		}
	}
	return best / float64(len(orders))
}

func TestPPOLearnsTheKnownBestOrder(t *testing.T) {
	for _, test := range []struct {
		input            policy.Input
		advantage, ratio string
		orders           int
		guided           bool
	}{
		{policy.Cells, advantageCritic, ratioOrder, 1, false}, // the paper's method
		{policy.Cells, advantageBranch, ratioOrder, 4, false},
		{policy.Features, advantageGroup, ratioOrder, 4, false},
		{policy.Features, advantageLocal, ratioChoice, 4, false},
		{policy.Features, advantageLocal, ratioChoice, 4, true},
	} {
		c, place := tiny(test.advantage), deadEnds()
		c.Input, c.Ratio, c.Orders, c.Shortcut, c.Neighbours = test.input, test.ratio, test.orders, false, 0
		c.Period, c.Steps, c.Promote, c.Reward, c.Gamma = 1, 1, 0, "cost", 0
		c.Iterations, c.Envs, c.Rollout, c.Batch, c.LearningRate, c.ValidateEvery = 40, 2, 16/test.orders, 8, 0.01, 100
		if test.guided {
			c.Guide, c.GuideFeatures = guide.MethodLanes, true
		}
		trainer := must.Get(start(t.TempDir(), c, []scenario{place}, nil))

		// In each dead end the robot that wants out must go first: one order in eight does that.
		e := must.Get(env.New(place.warehouse, c.envConfig(place.Fleet)))
		must.Do(e.SetGuide(trainer.scenarios[0].guide))
		least := costOf(t, e, rhpp.Order{1, 3, 5, 0, 2, 4})
		for _, p := range combin.Permutations(6, 6) {
			var order rhpp.Order
			for _, robot := range p {
				order = append(order, int32(robot))
			}
			if costOf(t, e, order) < least {
				t.Fatalf("%v is better still", order)
			}
		}

		before := shareOfBest(t, e, trainer.actor.NewWorker(), least)
		finish(t, trainer)
		if after := shareOfBest(t, e, trainer.actor.NewWorker(), least); before > 0.2 || after < 0.9 {
			t.Errorf("%+v: the best order had probability %.2f, and now has %.2f", test, before, after)
		}
	}
}

func TestPolicyLossMatchesFiniteDifferences(t *testing.T) {
	for _, ratio := range []string{ratioOrder, ratioChoice} {
		ppo := PPO{Ratio: ratio, Clip: 0.2}
		s := &step{
			obs: rhpp.Observation{Robots: 2}, orders: rhpp.NewOrders(4, 2),
			logProb: make([]float32, 8), advantages: []float64{1, 1, 1, 1, -2, -2, -2, -2},
		}
		// Inside the clip range and beyond it, on both sides.
		logProb := []float32{0.05, -0.1, 0.3, 0.1, 0.4, 0.1, -0.3, -0.1}
		loss := func(logProb, slopes []float32) float64 {
			var sum losses
			ppo.policyLoss(s, 1, logProb, make([]float32, 8), slopes, make([]float32, 8), &sum)
			return sum.policy
		}
		slopes := make([]float32, 8)
		at := loss(logProb, slopes)
		for i := range logProb {
			moved := slices.Clone(logProb)
			moved[i] += 1e-3
			if want := (loss(moved, make([]float32, 8)) - at) / 1e-3; math.Abs(want-float64(slopes[i])) > 1e-3 {
				t.Errorf("%s, choice %d: slope %v, want %v", ratio, i, slopes[i], want)
			}
		}
		if slopes[2] != 0 || slopes[6] != 0 || slopes[4] == 0 {
			t.Errorf("%s: the wrong ratios are clipped: %v", ratio, slopes)
		}
	}
}

func TestReturnsAreBootstrappedAtTruncation(t *testing.T) {
	c := tiny(advantageCritic)
	c.Envs, c.Rollout, c.Steps, c.Gamma, c.ScaleRewards = 1, 3, 10, 0.5, false
	trainer := must.Get(Start(t.TempDir(), c, nil))
	defer trainer.Close()
	for i := range trainer.critic.Weights() {
		trainer.critic.Weights()[i] += 0.1 // a new critic answers nearly 0
	}
	must.Do(trainer.collect(t.Context()))
	must.Do(trainer.estimateAdvantages(t.Context()))

	s := trainer.envs[0].steps // the episode ends with the second step, and the rollout with the third
	value := func(s *step) float64 { return float64(must.Get(trainer.workers[0].critic.Value(s.after))) }
	second := s[1].result.Reward + 0.5*value(s[1])
	if math.Abs(value(s[1])) < 0.01 || slices.Equal(s[1].after.Paths, s[2].obs.Paths) {
		t.Error("the critic has no say, or is asked about the next episode")
	}
	for i, want := range []float64{s[0].result.Reward + 0.5*second, second, s[2].result.Reward + 0.5*value(s[2])} {
		if math.Abs(s[i].target-want) > 1e-9 {
			t.Errorf("step %d: return %v, want %v", i, s[i].target, want)
		}
	}
}

func TestBranchesArePlayedFromOneState(t *testing.T) {
	c := tiny(advantageBranch)
	c.Envs, c.Rollout, c.Agents, c.Orders, c.Promote = 1, 2, 60, 3, 0
	trainer := must.Get(Start(t.TempDir(), c, nil))
	defer trainer.Close()
	e := trainer.envs[0]
	start := must.Get(e.Snapshot())
	must.Do(trainer.collect(t.Context()))

	first, second := e.steps[0], e.steps[1]
	var rewards []float64
	for _, order := range second.orders {
		must.Do(e.Restore(start))
		must.Get(e.Step(t.Context(), first.orders[2:]))
		rewards = append(rewards, must.Get(e.Step(t.Context(), []rhpp.Order{order})).Reward)
	}
	standardise(rewards)
	for k, want := range rewards {
		got := second.advantages[k*c.Agents:][:c.Agents]
		if want == 0 || slices.Min(got) != want || slices.Max(got) != want {
			t.Errorf("order %d has the advantages %v, want %v", k, got, want)
		}
	}
}

func TestCellRateMovesTheCellEmbeddingAlone(t *testing.T) {
	c := tiny(advantageBranch)
	c.Input, c.Iterations, c.Reuse, c.Batch = policy.Cells, 1, 1, 100 // one gradient step
	moves := func(cellRate float64) (cells, others []float32) {
		c.CellRate = cellRate
		trainer := must.Get(Start(t.TempDir(), c, nil))
		moved := slices.Clone(trainer.actor.Weights())
		finish(t, trainer)
		for i, weight := range trainer.actor.Weights() {
			moved[i] -= weight
		}
		return moved[:5*24*c.Dim], moved[5*24*c.Dim:]
	}
	slow, others := moves(1)
	fast, sameOthers := moves(10)
	ratio := slices.Max(fast) / slices.Max(slow)
	if !(math.Abs(float64(ratio)-10) < 0.01) || !slices.Equal(others, sameOthers) {
		t.Errorf("the cells moved %v times as far, or other weights differ", ratio)
	}
}
