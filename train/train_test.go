package train

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

// tiny returns a config whose iterations take milliseconds, and whose episodes end within a rollout.
func tiny(advantage string) Config {
	c := DefaultConfig()
	c.Map, c.Agents, c.Steps = "amazon-5x24", 10, 25
	c.Dim, c.Heads, c.Layers, c.PathLength = 8, 1, 1, 3
	c.Advantage, c.Iterations, c.Envs, c.Rollout, c.Orders, c.Batch = advantage, 4, 3, 3, 3, 4
	c.ValidateEvery, c.ValidationSeeds, c.ReportSeeds = 2, 1, 2
	return c
}

func finish(t *testing.T, trainer *Trainer) {
	t.Helper()
	if err := errors.Join(trainer.Run(t.Context(), nil), trainer.Close()); err != nil {
		t.Fatal(err)
	}
}

func weights(dir, file string) []float32 {
	return must.Get(policy.Load(filepath.Join(dir, file))).Actor.Weights()
}

func lines(dir, file string) []string {
	return strings.Split(strings.TrimSpace(string(must.Get(os.ReadFile(filepath.Join(dir, file))))), "\n")
}

func TestResumeOnOtherThreadsReachesTheSameWeights(t *testing.T) {
	for _, advantage := range []string{advantageCritic, advantageBranch, advantageGroup, advantageLocal} {
		unbroken, broken := t.TempDir(), t.TempDir()
		c := tiny(advantage)
		c.Threads = 1
		finish(t, must.Get(Start(unbroken, c, nil)))

		ctx, interrupt := context.WithCancel(t.Context())
		trainer := must.Get(Start(broken, c, nil))
		err := trainer.Run(ctx, func(Metrics) { interrupt() })
		if !errors.Is(err, context.Canceled) || trainer.Iteration() != 1 {
			t.Fatalf("after %d iterations: %v", trainer.Iteration(), err)
		}
		must.Do(trainer.Close())
		metrics := filepath.Join(broken, runfolder.MetricsFile)
		crashed := append(must.Get(os.ReadFile(metrics)), "2,18,0."...)
		must.Do(os.WriteFile(metrics, crashed, 0o600))
		first := weights(broken, runfolder.LastFile)
		finish(t, must.Get(Resume(broken, func(c *Config) { c.Threads = 3 })))

		for _, file := range []string{runfolder.LastFile, runfolder.BestFile} {
			resumed := weights(broken, file)
			if !slices.Equal(weights(unbroken, file), resumed) || slices.Equal(resumed, first) {
				t.Errorf("%s: %s differs, or did not change", advantage, file)
			}
		}
		if rows := lines(broken, runfolder.MetricsFile); len(rows) != 5 || !strings.HasPrefix(rows[4], "4,36,") {
			t.Errorf("%s: metrics %q", advantage, rows)
		}
	}
}

func TestRunFolderIsCompleteAndItsConfigRepeatsTheRun(t *testing.T) {
	dir, again := t.TempDir(), t.TempDir()
	c := tiny(advantageLocal)
	c.Mix = []Fleet{{Map: "amazon-5x24", Agents: 10}, {Map: "symbotic-16x7", Agents: 4}}
	trainer := must.Get(Start(dir, c, nil))
	finish(t, trainer)
	for _, pattern := range []string{
		"config.yaml", "metrics.csv", "curve.svg", "last.ckpt", "best.ckpt", "events.out.tfevents.*",
	} {
		if len(must.Get(filepath.Glob(filepath.Join(dir, pattern)))) != 1 {
			t.Errorf("no %s", pattern)
		}
	}
	report := must.Get(trainer.Report(t.Context()))
	if len(report) != 2 || report[1].Agents != 4 || len(report[1].Policy) != 2 || report[0].Random[0] == 0 {
		t.Errorf("report %+v", report)
	}
	finish(t, must.Get(Start(again, must.Get(LoadConfig(filepath.Join(dir, runfolder.ConfigFile))), nil)))
	if !slices.Equal(weights(dir, runfolder.LastFile), weights(again, runfolder.LastFile)) {
		t.Error("the weights differ")
	}
}

func TestInitStartsFromTheGivenNetwork(t *testing.T) {
	c := tiny(advantageCritic)
	actor := must.Get(policy.NewActor(c.Architecture, 99))
	c.Dim, c.PathLength, c.LearningRate = 16, 2, 0
	dir := t.TempDir()
	finish(t, must.Get(Start(dir, c, &policy.Checkpoint{Actor: actor})))
	if !slices.Equal(weights(dir, runfolder.LastFile), actor.Weights()) {
		t.Error("the weights are not the given ones")
	}
}

func TestDivergenceStopsAndKeepsTheLastGoodCheckpoint(t *testing.T) {
	c, dir := tiny(advantageCritic), t.TempDir()
	c.LearningRate = 1e30
	trainer := must.Get(Start(dir, c, nil))
	defer trainer.Close()
	before := weights(dir, runfolder.LastFile)
	err := trainer.Run(t.Context(), nil)
	if !errors.Is(err, ErrDiverged) || !strings.Contains(err.Error(), runfolder.LastFile) {
		t.Errorf("got %v", err)
	}
	if !slices.Equal(weights(dir, runfolder.LastFile), before) {
		t.Error("the checkpoint changed")
	}
}

func TestAFolderIsNeverOverwrittenOrShared(t *testing.T) {
	dir, c := t.TempDir(), tiny(advantageGroup)
	refused := func(cause string) func(*Trainer, error) {
		return func(_ *Trainer, err error) {
			t.Helper()
			if !bad.IsInput(err) || !strings.Contains(err.Error(), cause) {
				t.Errorf("got %v, want %q", err, cause)
			}
		}
	}
	refused("not a run folder")(Resume(dir, nil))
	trainer := must.Get(Start(dir, c, nil))
	refused("another run is writing")(Resume(dir, nil))
	finish(t, trainer)
	refused("already holds")(Start(dir, c, nil))
	refused("can change only")(Resume(dir, func(c *Config) { c.Clip = 0.3 }))
}

func TestVersion1RunFolderResumes(t *testing.T) {
	dir := t.TempDir()
	must.Do(os.CopyFS(dir, os.DirFS("testdata/run-v1")))
	finish(t, must.Get(Resume(dir, func(c *Config) { c.Iterations++ })))
	rows := lines(dir, runfolder.MetricsFile)
	if len(rows) != 6 || !slices.Equal(rows[:5], lines("testdata/run-v1", runfolder.MetricsFile)) {
		t.Errorf("metrics %q", rows)
	}
	must.Do(must.Get(LoadConfig("testdata/run-v1/config.yaml")).Validate())
}

func TestAFileBeatsTheMixOfItsBase(t *testing.T) {
	for text, want := range map[string]Fleet{
		"base: amazon":                               {Map: "amazon", Agents: 80},
		"{base: amazon, agents: 9}":                  {Map: "amazon", Agents: 9},
		"{base: amazon, map: kiva, agents: 9}":       {Map: "kiva", Agents: 9},
		"{agents: 9, mix: [{map: kiva}]}":            {Map: "kiva", Agents: 9},
		"{agents: 9, mix: [{map: kiva, agents: 7}]}": {Map: "kiva", Agents: 7},
	} {
		path := filepath.Join(t.TempDir(), "mine.yaml")
		must.Do(os.WriteFile(path, []byte(text), 0o600))
		if got := must.Get(LoadConfig(path)).fleets(); got[0] != want {
			t.Errorf("%s trains on %v, want %v first", text, got, want)
		}
	}
}

func TestEveryPresetLoadsItsMaps(t *testing.T) {
	for _, name := range config.Presets(configs.Files, ".") {
		if _, err := loadScenarios(must.Get(LoadConfig(name))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	c := must.Get(LoadConfig("paper-symbotic"))
	if c.Architecture != policy.PaperArchitecture() || c.Map != "symbotic" || c.Base != "" {
		t.Errorf("the paper's preset has the network %+v", c.Architecture)
	}
}

func TestValidationComesAtItsIntervalAndAtTheEnd(t *testing.T) {
	c := tiny(advantageGroup)
	c.Iterations, c.ValidateEvery = 5, 2
	trainer := must.Get(Start(t.TempDir(), c, nil))
	defer trainer.Close()
	var validated []int
	must.Do(trainer.Run(t.Context(), func(m Metrics) {
		if !math.IsNaN(m.ValidationTPA) {
			validated = append(validated, m.Iteration)
		}
	}))
	if !slices.Equal(validated, []int{2, 4, 5}) {
		t.Errorf("validated after the iterations %v", validated)
	}
}

func TestTheBestCheckpointIsTheLatestWithTheHighestValidation(t *testing.T) {
	trainer := must.Get(Start(t.TempDir(), tiny(advantageGroup), nil))
	defer trainer.Close()
	var best []int
	for _, tpa := range []float64{math.NaN(), 2, 1, 1.5, 3, 3, math.NaN()} {
		trainer.iteration++
		must.Do(trainer.save(Metrics{Iteration: trainer.iteration, ValidationTPA: tpa, RandomTPA: 1}))
		best = append(best, must.Get(trainer.Best()).Training.Iteration)
	}
	if want := []int{1, 2, 2, 2, 5, 6, 6}; !slices.Equal(best, want) {
		t.Errorf("the best iterations were %v, want %v", best, want)
	}
}
