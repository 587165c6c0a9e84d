package train

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/packed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestPPOUnderAFixedGuideResumesToTheSameWeights(t *testing.T) {
	c := tiny(advantageCritic)
	c.Guide, c.GuideFeatures, c.Agents = guide.MethodLanes, true, 30
	unbroken, broken := t.TempDir(), t.TempDir()
	finish(t, must.Get(Start(unbroken, c, nil)))
	runInPieces(t, broken, c)
	expectSameRun(t, unbroken, broken)
}

func TestRolloutsValidationAndTheReportAreUnderTheGuide(t *testing.T) {
	c := tiny(advantageGroup)
	c.Guide, c.Agents, c.Steps, c.Iterations, c.ReportSeeds = guide.MethodFlow, 30, 100, 1, 1
	trainer := must.Get(Start(t.TempDir(), c, nil))
	defer trainer.Close()
	var m Metrics
	must.Do(trainer.Run(t.Context(), func(last Metrics) { m = last }))
	report := must.Get(trainer.Report(t.Context()))[0]

	w := trainer.scenarios[0].warehouse
	flow := must.Get(load.Guide(t.Context(), w, load.GuideRequest{Name: guide.MethodFlow, Robots: c.Agents}))
	if !slices.Equal(trainer.envs[0].Guide().Tolls(), flow.Tolls()) {
		t.Error("the rollout has another guide")
	}
	guided := match{warehouse: w, guide: flow, episode: c.Episode, options: c.Options, orders: 1}
	tpa := func(orderer rhpp.Orderer, seed uint64) float64 {
		return float64(must.Get(guided.play(t.Context(), orderer, seed))) / float64(c.Agents)
	}
	random, learned := rhpp.Random(), trainer.actor.NewWorker()
	expect(t, "validation", []float64{m.RandomTPA, m.ValidationTPA}, tpa(random, 1_000_000), tpa(learned, 1_000_000))
	expect(t, "the report", slices.Concat(report.Random, report.Policy), tpa(random, 0), tpa(learned, 0))
	if best := must.Get(trainer.Best()); best.Guide != guide.MethodFlow || best.GuideWeights() != nil {
		t.Errorf("the checkpoint has guide %q and %d weights for it", best.Guide, len(best.GuideWeights()))
	}
}

func TestWhichGuideModelARunStartsFrom(t *testing.T) {
	c := tiny(advantageGroup)
	c.Guide = guide.MethodLearned
	plain := &policy.Checkpoint{Actor: must.Get(policy.NewActor(c.Architecture, 1))}
	carrier := &policy.Checkpoint{Actor: plain.Actor}
	carrier.SetGuideWeights(guide.UntrainedModel(99).Weights())
	first := func(generations int, init *policy.Checkpoint) []float32 {
		trainer := &Trainer{config: c}
		trainer.config.GuideIterations = generations
		must.Do(trainer.chooseModel(init))
		return trainer.model.Weights()
	}
	shipped := guide.Shipped().Weights()
	if !slices.Equal(first(0, nil), shipped) || !slices.Equal(first(0, plain), shipped) {
		t.Error("without generations or a model of its own, it is not the shipped one")
	}
	carried := carrier.GuideWeights()
	if !slices.Equal(first(0, carrier), carried) || !slices.Equal(first(1, carrier), carried) {
		t.Error("it is not the one that the checkpoint carries")
	}
	if slices.Equal(first(1, nil), shipped) || !slices.Equal(first(1, nil), first(1, plain)) {
		t.Error("generations do not start from an untrained one")
	}
}

// A release without guides refuses a key that it does not know.
func TestTheConfigOfAnUnguidedRunHasNoKeyForGuides(t *testing.T) {
	c := tinyGuided(advantageGroup)
	var decoded Config
	must.Do(config.Decode("guided", must.Get(c.encode()), &decoded))
	if !reflect.DeepEqual(decoded, c) {
		t.Errorf("a guided config comes back as %+v", decoded)
	}
	if text := string(must.Get(DefaultConfig().encode())); strings.Contains(text, "guide") {
		t.Errorf("the default config is\n%s", text)
	}
}

func TestACheckpointDoesNotStoreTheGuidesOfItsEnvironments(t *testing.T) {
	c := tiny(advantageGroup)
	c.Guide = guide.MethodLanes
	trainer := must.Get(Start(t.TempDir(), c, nil))
	defer trainer.Close()
	var stored progress
	must.Do(packed.Decode(must.Get(trainer.Best()).Training.State, &stored))
	e := trainer.envs[0]
	must.Do(e.Restore(stored.Snapshots[0]))
	if e.Guide() != nil {
		t.Error("the snapshot brought a guide back")
	}
}
