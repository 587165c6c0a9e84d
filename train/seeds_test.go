package train

import (
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestValidationAndTheReportPlayTheirOwnSeeds(t *testing.T) {
	c := tiny(advantageGroup)
	c.Iterations, c.Agents, c.Steps, c.ValidationSeeds, c.ReportSeeds = 1, 23, 100, 2, 2
	trainer := must.Get(Start(t.TempDir(), c, nil))
	defer trainer.Close()
	var m Metrics
	must.Do(trainer.Run(t.Context(), func(last Metrics) { m = last }))
	report := must.Get(trainer.Report(t.Context()))[0]

	play := func(orderer rhpp.Orderer, seeds ...uint64) (tpa []float64) {
		for _, seed := range seeds {
			tasks := must.Get(trainer.policyMatch(trainer.scenarios[0]).play(t.Context(), orderer, seed))
			tpa = append(tpa, float64(tasks)/float64(c.Agents))
		}
		return tpa
	}
	check := func(name string, orderer rhpp.Orderer, validated float64, reported []float64) {
		validation, evaluation := play(orderer, 1_000_000, 1_000_001), play(orderer, 0, 1)
		if validation[0]+validation[1] == evaluation[0]+evaluation[1] {
			t.Fatalf("%s: these episodes cannot tell the seeds apart", name)
		}
		expect(t, name+", validation", []float64{validated}, (validation[0]+validation[1])/2)
		expect(t, name+", report", reported, evaluation...)
	}
	check("random orders", rhpp.Random(), m.RandomTPA, report.Random)
	check("the policy", trainer.actor.NewWorker(), m.ValidationTPA, report.Policy)
}

func TestTrainingSeedsAreDistinctAndAboveAllOthers(t *testing.T) {
	seen := map[uint64]bool{}
	for run := range uint64(4) {
		for environment := range uint64(4) {
			for episode := range uint64(4) {
				seed := trainingSeed(run, environment, episode)
				if seed&(1<<40) == 0 || seen[seed] {
					t.Errorf("seed %#x comes twice, or lacks the bit that keeps it above 2^40", seed)
				}
				seen[seed] = true
			}
		}
	}
}

func TestEachEnvironmentPlaysOneTrainingSeedAfterAnother(t *testing.T) {
	c := tiny(advantageGroup)
	c.Steps = c.Rollout * c.Period // an episode ends with each rollout
	trainer := must.Get(Start(t.TempDir(), c, nil))
	defer trainer.Close()
	s := trainer.scenarios[0]
	fresh := must.Get(env.New(s.warehouse, c.envConfig(s.Fleet)))
	for _, episode := range []uint64{1, 2} {
		for i, e := range trainer.envs {
			must.Do(fresh.Reset(trainingSeed(c.Seed, uint64(i), episode)))
			if !slices.Equal(e.Observation().Values, fresh.Observation().Values) {
				t.Errorf("environment %d is not at the start of its episode %d", i, episode)
			}
		}
		must.Do(trainer.collect(t.Context()))
	}
}
