package train

import (
	"math"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// The numbers in this file are worked out from the equations, as the comments beside them show.

// expect fails the test unless the numbers agree to about six digits.
func expect[T float32 | float64](t *testing.T, what string, got []T, want ...float64) {
	t.Helper()
	near := func(got T, want float64) bool { return math.Abs(float64(got)-want) <= 1e-6*(1+math.Abs(want)) }
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// stepOf returns a step with some orders, and with zero for each choice's advantage and log-probability.
func stepOf(orders ...rhpp.Order) *step {
	robots := len(orders[0])
	return &step{
		obs: rhpp.Observation{Robots: robots}, orders: orders,
		logProb: make([]float32, len(orders)*robots), advantages: make([]float64, len(orders)*robots),
	}
}

func TestPolicyLossIsEquation18(t *testing.T) {
	// Two orders of two robots, with the advantages 2 and -1. Their choices have become
	// 1.1, 1.5, 0.5 and 1.8 times as likely, and so the orders 1.65 and 0.9 times.
	s := stepOf(rhpp.Order{0, 1}, rhpp.Order{1, 0})
	s.advantages = []float64{2, 2, -1, -1}
	s.logProb = []float32{-1, -2, -3, -4}
	var logProb []float32
	for i, ratio := range []float64{1.1, 1.5, 0.5, 1.8} {
		logProb = append(logProb, s.logProb[i]+float32(math.Log(ratio)))
	}
	// The loss is minus the sum of the objectives over 2 orders. With a weight of 1/2, a
	// slope is minus a quarter of its objective, or 0 where the clipped one is the smaller.
	for _, test := range []struct {
		ratio          string
		clip           float64
		loss, clipFrac float64
		slopes         []float64
	}{
		{ratioChoice, 10, -1.45, 0, []float64{-0.55, -0.75, 0.125, 0.45}},  // 2.2 + 3 - 0.5 - 1.8
		{ratioChoice, 0.2, -1, 0.75, []float64{-0.55, 0, 0, 0.45}},         // 2.2 + 2.4 - 0.8 - 1.8
		{ratioOrder, 10, -1.2, 0, []float64{-0.825, -0.825, 0.225, 0.225}}, // 3.3 - 0.9
		{ratioOrder, 0.2, -0.75, 0.5, []float64{0, 0, 0.225, 0.225}},       // 2.4 - 0.9
	} {
		ppo := PPO{Ratio: test.ratio, Clip: test.clip}
		slopes := make([]float32, 4)
		var sum losses
		ppo.policyLoss(s, 0.5, logProb, make([]float32, 4), slopes, make([]float32, 4), &sum)
		expect(t, test.ratio+" slopes", slopes, test.slopes...)

		// The estimate of KL is the mean of r - 1 - ln r. Either way the ratios multiply to 1.485.
		kl := (0.1 + 0.5 - 0.5 + 0.8 - math.Log(1.485)) / 4
		if test.ratio == ratioOrder {
			kl = (0.65 - 0.1 - math.Log(1.485)) / 2
		}
		var m Metrics
		m.describe(nil, sum, 1)
		expect(t, test.ratio+" metrics", []float64{m.PolicyLoss, m.ClipFrac, m.ApproxKL}, test.loss, test.clipFrac, kl)
	}
}

func TestAHugeRatioLeavesTheGradientFinite(t *testing.T) {
	s := stepOf(rhpp.Order{0})
	s.advantages[0], s.logProb[0] = -1, -200
	ppo := PPO{Ratio: ratioOrder, Clip: 0.2}
	slope := []float32{0}
	ppo.policyLoss(s, 1, []float32{0}, []float32{0}, slope, []float32{0}, new(losses))
	expect(t, "slope", slope, math.Exp(20))
}

func TestMoreEntropyLowersTheLoss(t *testing.T) {
	for _, ratio := range []string{ratioOrder, ratioChoice} {
		s := stepOf(rhpp.Order{0, 1}, rhpp.Order{1, 0})
		ppo := PPO{Ratio: ratio, Clip: 0.2, Entropy: 0.1}
		slopes := make([]float32, 4)
		var sum losses
		ppo.policyLoss(s, 0.5, s.logProb, []float32{0.6, 0, 0.2, 0}, make([]float32, 4), slopes, &sum)
		expect(t, "slopes", slopes, -0.025, -0.025, -0.025, -0.025) // -0.1 × 1/2, over 2 orders
		expect(t, "the mean entropy, and the loss without it", []float64{sum.entropy, sum.policy}, 0.2, 0)
	}
}

func TestValueLossIsEquation19(t *testing.T) {
	var sum losses
	above := valueLoss(&step{target: 1}, 0.25, 4, &sum)
	below := valueLoss(&step{target: 3}, 0.25, 1, &sum)
	expect(t, "slopes", []float32{above, below}, 1.5, -1) // 2 × miss × 1/4
	expect(t, "loss", []float64{sum.value}, 9+4)
}

// twoEpisodes returns four steps, whose episodes are cut off after the second and the fourth.
func twoEpisodes() []*step {
	cut := new(rhpp.Observation)
	return []*step{
		{result: env.Result{Reward: 1}, value: 1},
		{result: env.Result{Reward: 2}, value: 4, after: cut, valueAfter: 8},
		{result: env.Result{Reward: 3}, value: 2},
		{result: env.Result{Reward: 4}, value: 6, after: cut, valueAfter: 2},
	}
}

func targets(steps []*step) (targets []float64) {
	for _, s := range steps {
		targets = append(targets, s.target)
	}
	return targets
}

func TestGeneralisedAdvantagesStopAtATruncation(t *testing.T) {
	// With γ = 1/2 the targets at the cuts are 2 + 8/2 = 6 and 4 + 2/2 = 5, and their advantages 2 and -1.
	for _, test := range []struct {
		gamma, lambda float64
		targets       []float64
	}{
		{0.5, 1, []float64{4, 6, 5.5, 5}},         // rewards-to-go: 1 + 6/2, and 3 + 5/2
		{0.5, 0, []float64{3, 6, 6, 5}},           // one step: 1 + 4/2, and 3 + 6/2
		{0.5, 0.25, []float64{3.25, 6, 5.875, 5}}, // 1 + (4 + 2/4)/2, and 3 + (6 - 1/4)/2
		{0, 1, []float64{1, 2, 3, 4}},             // the bandit
	} {
		steps := twoEpisodes()
		ppo := PPO{Gamma: test.gamma, Lambda: test.lambda}
		ppo.setTargets(steps, moments{})
		expect(t, "targets", targets(steps), test.targets...)
	}
}

func TestTheCriticsAdvantageIsStandardisedOverTheRollout(t *testing.T) {
	good, poor := stepOf(rhpp.Order{0, 1}), stepOf(rhpp.Order{0, 1})
	good.target, good.value = 3, -2
	poor.target, poor.value = 9, 8
	compareWithValues([]*step{good, poor}) // 5 and 1 have mean 3 and deviation 2
	expect(t, "advantages", slices.Concat(good.advantages, poor.advantages), 1, 1, -1, -1)
}

func TestRewardsAreScaledSoThatReturnsAreOfOrderOne(t *testing.T) {
	var rewards moments
	for _, reward := range []float64{2, 4, 4, 4, 5, 5, 7, 9} { // mean 5, deviation 2
		rewards.add(reward)
	}
	scaled := func(ppo PPO) float64 { return ppo.scaled(11, rewards) }
	expect(t, "a reward three deviations above the mean", []float64{
		scaled(PPO{ScaleRewards: true, Gamma: 0}),
		scaled(PPO{ScaleRewards: true, Gamma: 0.9}),
		scaled(PPO{ScaleRewards: true, Gamma: 1}),
		scaled(PPO{Gamma: 0.9}),
	}, 3, 0.3, 0.03, 11)

	steps := twoEpisodes()
	ppo := PPO{ScaleRewards: true}
	ppo.setTargets(steps, rewards)
	expect(t, "the bandit's targets", targets(steps), -2, -1.5, -1, -0.5)
}

func TestAdamClipsTheNormAndCorrectsItsBias(t *testing.T) {
	var adam policy.Adam
	weights := []float32{1, 1}
	rate := rates{others: 0.25}

	// The gradient is clipped to (0.3, -0.4). Unbiased, m is that and v its square, so each weight moves by the rate.
	norm := must.Get(adamStep(&adam, weights, []float32{3, -4}, rate, 0.5))
	expect(t, "norm", []float64{norm}, 5)
	expect(t, "m", adam.M, 0.03, -0.04)
	expect(t, "1000 v", []float32{1000 * adam.V[0], 1000 * adam.V[1]}, 0.09, 0.16)
	expect(t, "weights", weights, 0.75, 1.25)

	// A short gradient stays as it is. The biases are now 1 - 0.9² = 0.19 and 1 - 0.999² = 0.001999.
	must.Get(adamStep(&adam, weights, []float32{-0.3, 0}, rate, 0.5))
	expect(t, "m", adam.M, -0.003, -0.036)
	expect(t, "weights", weights,
		0.75+0.25*(0.003/0.19)/0.3,
		1.25+0.25*(0.036/0.19)/math.Sqrt(0.999*0.00016/0.001999))

	before := slices.Clone(weights)
	_, err := adamStep(&adam, weights, []float32{float32(math.Inf(1)), 0}, rate, 0.5)
	if err == nil || adam.Steps != 2 || !slices.Equal(weights, before) {
		t.Errorf("an infinite gradient gave %v, and left %v after %d steps", err, weights, adam.Steps)
	}
}

func TestTheLearningRateDecaysAfterEachPass(t *testing.T) {
	c := tiny(advantageGroup)
	c.Iterations, c.Reuse, c.LearningRate, c.Decay = 3, 2, 0.032, 0.5
	trainer := must.Get(Start(t.TempDir(), c, nil))
	defer trainer.Close()
	var lastRates []float64
	must.Do(trainer.Run(t.Context(), func(m Metrics) { lastRates = append(lastRates, m.LearningRate) }))
	expect(t, "the rates of passes 1, 3 and 5", lastRates, 0.016, 0.004, 0.001)
}

func TestGroupAdvantageFavoursTheCheaperOrder(t *testing.T) {
	s := stepOf(rhpp.Order{0, 1}, rhpp.Order{1, 0}, rhpp.Order{0, 1})
	s.robotCosts = []float32{5, 2, 1, 9, 6, 7} // the orders cost 7, 10 and 13: mean 10, deviation √6
	s.compareCosts()
	a := 3 / math.Sqrt(6)
	expect(t, "advantages", s.advantages, a, a, 0, 0, -a, -a)

	s.robotCosts = []float32{1, 2, 2, 1, 3, 0}
	s.compareCosts()
	expect(t, "advantages of equal orders", s.advantages, 0, 0, 0, 0, 0, 0)
}

func TestBranchAdvantageFavoursTheOrderThatEarnsMore(t *testing.T) {
	c, place := tiny(advantageBranch), deadEnds()
	c.Period, c.Steps, c.Promote, c.Reward = 1, 2, 0, "cost"
	e := must.Get(env.New(place.warehouse, c.envConfig(place.Fleet)))
	must.Do(e.Reset(0))
	// The robots that want out should go first. Of two unequal rewards, each is one deviation from their mean.
	s := stepOf(rhpp.Order{0, 2, 4, 1, 3, 5}, rhpp.Order{1, 3, 5, 0, 2, 4})
	must.Do(c.act(t.Context(), s, e))
	expect(t, "advantages", s.advantages, -1, -1, -1, -1, -1, -1, 1, 1, 1, 1, 1, 1)
	if e.Simulator().Time() != 1 {
		t.Errorf("the episode is at time %d", e.Simulator().Time())
	}
}

func TestLocalAdvantageComparesACircleWithOrdersThatChoseNoSooner(t *testing.T) {
	s := stepOf(rhpp.Order{0, 1, 2}, rhpp.Order{2, 1, 0})
	s.circles = [][]int32{{0, 1}, {1, 0}, {2}}
	s.robotCosts = []float32{1, 2, 3, 4, 6, 5}
	// The circle of robots 0 and 1 costs 3 and then 10, and that of robot 2 costs 3 and then 5.
	//
	//	order 0, robot 0: both orders    (3 + 10)/2 - 3  =  3.5
	//	         robot 1: both orders    (3 + 10)/2 - 3  =  3.5
	//	         robot 2: itself alone                      0
	//	order 1, robot 2: both orders    (3 + 5)/2 - 5   = -1
	//	         robot 1: both orders    (3 + 10)/2 - 10 = -3.5
	//	         robot 0: itself alone                      0
	s.compareLocally()
	rms := math.Sqrt((3*3.5*3.5 + 1) / 6)
	expect(t, "advantages", s.advantages, 3.5/rms, 3.5/rms, 0, -1/rms, -3.5/rms, 0)
}

func TestACircleHoldsTheRobotsThatComeNearInTime(t *testing.T) {
	// Robots 0 and 1 drive at each other from the ends of the top row: 8, 6, 4, 2 and 0 cells
	// apart. Robot 2 drives two rows below robot 0, and is 2 from robot 1 at time 4.
	g := mapf.MustGrid(`
		.........
		.........
		.........`)
	problem := &mapf.Problem{Grid: g, Routes: []mapf.Route{
		mapf.NewRoute(g, g.At(0, 0), g.At(0, 8)),
		mapf.NewRoute(g, g.At(0, 8), g.At(0, 0)),
		mapf.NewRoute(g, g.At(2, 0), g.At(2, 8)),
	}}
	for _, test := range []struct {
		radius, steps int
		circles       [][]int32
	}{
		{0, 3, [][]int32{{0}, {1}, {2}}},
		{0, 4, [][]int32{{0, 1}, {1, 0}, {2}}},
		{1, 8, [][]int32{{0, 1}, {1, 0}, {2}}},
		{2, 2, [][]int32{{0, 2}, {1}, {2, 0}}},
		{2, 4, [][]int32{{0, 1, 2}, {1, 0, 2}, {2, 0, 1}}},
	} {
		var s step
		s.findCircles(problem, test.radius, test.steps)
		if !slices.EqualFunc(s.circles, test.circles, slices.Equal) {
			t.Errorf("radius %d in %d steps: got %v, want %v", test.radius, test.steps, s.circles, test.circles)
		}
	}
}

func TestMetricsAreMeansOverTheRollout(t *testing.T) {
	obs := rhpp.Observation{Robots: 2}
	steps := []*step{
		{obs: obs, target: 0, value: 1, result: env.Result{Reward: -1, Cost: 4, Failed: 0.5, Tasks: 1}},
		{obs: obs, target: 4, value: 3, result: env.Result{Reward: -3, Cost: 8, Stalled: 1, Tasks: 3}},
	}
	var m Metrics
	m.describe(steps, losses{steps: 4, value: 6, entropy: 2}, 5)
	expect(t, "means", []float64{m.Reward, m.Cost, m.Failed, m.Stalled}, -2, 6, 0.25, 0.5)
	expect(t, "task rate", []float64{m.TaskRate}, 0.2) // 4 tasks of 2 robots in 10 time steps
	expect(t, "losses", []float64{m.ValueLoss, m.Entropy}, 1.5, 0.5)
	expect(t, "explained variance", []float64{m.ExplainedVariance}, 0.75) // 1 of 4 is left
}
