package train

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/evolution"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

// tinyGuided returns a config with three generations on two scenarios, and then two iterations of PPO.
func tinyGuided(advantage string) Config {
	c := tiny(advantage)
	c.Mix = []Fleet{{Map: "amazon-5x24", Agents: 30}, {Map: "symbotic-16x7", Agents: 8, GuideSteps: 60}}
	c.Guide, c.GuideIterations, c.GuidePairs, c.GuideSteps, c.Iterations = guide.MethodLearned, 3, 3, 40, 2
	c.GuideFeatures = true
	return c
}

func guideWeights(dir, file string) []float32 {
	return must.Get(policy.Load(filepath.Join(dir, file))).GuideWeights()
}

// runInPieces resumes a run after each of its iterations, on other threads each time.
func runInPieces(t *testing.T, dir string, c Config) {
	t.Helper()
	trainer := must.Get(Start(dir, c, nil))
	for done := 1; done < c.TotalIterations(); done++ {
		ctx, interrupt := context.WithCancel(t.Context())
		err := trainer.Run(ctx, func(Metrics) { interrupt() })
		if !errors.Is(err, context.Canceled) || trainer.Iteration() != done {
			t.Fatalf("after %d iterations: %v", trainer.Iteration(), err)
		}
		must.Do(trainer.Close())
		trainer = must.Get(Resume(dir, func(c *Config) { c.Threads = 1 + done%3 }))
	}
	finish(t, trainer)
}

func expectSameRun(t *testing.T, dir, other string) {
	t.Helper()
	if got, want := fingerprint(other), fingerprint(dir); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, file := range []string{runfolder.LastFile, runfolder.BestFile} {
		if !slices.Equal(guideWeights(dir, file), guideWeights(other, file)) {
			t.Errorf("the guide models in %s differ", file)
		}
	}
}

func TestAGuidedRunDependsOnNeitherThreadsNorResumes(t *testing.T) {
	c := tinyGuided(advantageBranch)
	c.Threads = 1
	unbroken, broken, extended := t.TempDir(), t.TempDir(), t.TempDir()
	finish(t, must.Get(Start(unbroken, c, nil)))

	runInPieces(t, broken, c)
	expectSameRun(t, unbroken, broken)

	c.Iterations = 0
	finish(t, must.Get(Start(extended, c, nil)))
	finish(t, must.Get(Resume(extended, func(c *Config) { c.Iterations = 2 })))
	expectSameRun(t, unbroken, extended)
}

func TestPairsTakeTheScenariosInTurnOnTrainingSeeds(t *testing.T) {
	trainer := must.Get(Start(t.TempDir(), tinyGuided(advantageGroup), nil))
	defer trainer.Close()
	var scenarios []int
	seeds, directions := map[uint64]bool{}, map[float64]bool{}
	for trainer.iteration = range 2 {
		for _, p := range trainer.drawPairs() {
			scenarios = append(scenarios, p.scenario)
			seeds[p.seed], directions[p.direction[0]] = true, true
			if p.seed < firstTrainingSeed {
				t.Errorf("a pair plays seed %d", p.seed)
			}
		}
	}
	if !slices.Equal(scenarios, []int{0, 1, 0, 1, 0, 1}) || len(seeds) != 6 || len(directions) != 6 {
		t.Errorf("scenarios %v, with %d seeds and %d directions", scenarios, len(seeds), len(directions))
	}
}

func TestTheMembersOfAPairDifferOnlyInTheirWeights(t *testing.T) {
	trainer := must.Get(Start(t.TempDir(), tinyGuided(advantageGroup), nil))
	defer trainer.Close()
	pairs := trainer.drawPairs()
	for i := range pairs {
		pairs[i].weights[1] = pairs[i].weights[0]
	}
	must.Do(trainer.playPairs(t.Context(), pairs))
	for _, p := range pairs {
		if p.tasks[0] != p.tasks[1] || p.tasks[0] == 0 {
			t.Errorf("equal models did %v tasks", p.tasks)
		}
	}
}

func TestAModelIsValidatedByTheMeanOfItsRatios(t *testing.T) {
	trainer := must.Get(Start(t.TempDir(), tinyGuided(advantageGroup), nil))
	defer trainer.Close()
	var m Metrics
	must.Do(trainer.validateModel(t.Context(), &m))
	expect(t, "an untrained model, which is the hand rule", []float64{m.GuideRatio}, 1)

	trainer.progress.Guide.HandRuleTPA[0] /= 2
	must.Do(trainer.validateModel(t.Context(), &m))
	expect(t, "twice the hand rule in one scenario", []float64{m.GuideRatio}, 1.5)
}

func TestPPOTrainsUnderTheBestModel(t *testing.T) {
	c := tinyGuided(advantageGroup)
	c.ValidateEvery = 1
	dir := t.TempDir()
	trainer := must.Get(Start(dir, c, nil))
	defer trainer.Close()
	var first []float32
	var steps []int
	must.Do(trainer.Run(t.Context(), func(m Metrics) {
		steps = append(steps, m.Steps)
		if m.Iteration == 1 {
			first = trainer.model.Weights()
			trainer.progress.Guide.BestRatio = math.MaxFloat64 // no later generation beats it
		}
	}))
	if !slices.Equal(guideWeights(dir, runfolder.BestFile), first) {
		t.Error("the best checkpoint has another model")
	}
	want := must.Get(trainer.scenarios[1].guideOf(first)).Tolls()
	if !slices.Equal(trainer.envs[1].Simulator().Problem().Guide.Tolls(), want) {
		t.Error("an environment has another guide")
	}
	// A pair takes 16 planning steps in the first scenario and 24 in the second, and a rollout 9.
	if want := []int{56, 120, 176, 185, 194}; !slices.Equal(steps, want) {
		t.Errorf("the planning steps add up to %v, want %v", steps, want)
	}
}

func TestGenerationsMendAPoorModel(t *testing.T) {
	c := tiny(advantageGroup)
	c.Agents, c.Steps, c.Iterations, c.ValidationSeeds, c.ValidateEvery = 30, 60, 0, 8, 1000
	c.Guide, c.GuideIterations, c.GuidePairs = guide.MethodLearned, 20, 4
	c.GuideNoise, c.GuideLearningRate = 0.2, 0.15
	untrained := guide.UntrainedModel(1).Weights()
	// The shares of the hand rule's tasks that the models miss, in sum.
	var lossBefore, lossAfter float64
	for trial := range uint64(3) {
		poor := evolution.Pair(untrained, evolution.Direction(seed.New(trial).Rand, len(untrained)), 0.5)[0]
		init := &policy.Checkpoint{Actor: must.Get(policy.NewActor(c.Architecture, 1))}
		init.SetGuideWeights(poor)
		trainer := must.Get(Start(t.TempDir(), c, init))
		var m Metrics
		must.Do(trainer.validateModel(t.Context(), &m))
		lossBefore += 1 - m.GuideRatio
		must.Do(trainer.Run(t.Context(), func(last Metrics) { m = last }))
		lossAfter += 1 - m.GuideRatio
		must.Do(trainer.Close())
	}
	if lossBefore < 0.1 || lossAfter > lossBefore/2 {
		t.Errorf("three models lost %.2f to the hand rule, and now lose %.2f", lossBefore, lossAfter)
	}
}
