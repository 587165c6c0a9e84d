package bench

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestNetworkWorkloadsRunRepeatedly(t *testing.T) {
	obs, err := paperObservation()
	if err != nil {
		t.Fatal(err)
	}
	small := policy.PaperArchitecture().ForMap(obs.Rows, obs.Cols)
	small.PathLength = 3
	actor, err := policy.NewActor(small, 0)
	if err != nil {
		t.Fatal(err)
	}
	stock, err := stockGradient(small, 5)
	if err != nil {
		t.Fatal(err)
	}
	for i, work := range []func() error{stock, actorGradient(actor, obs), actorSample(actor, obs, 2)} {
		for range 2 {
			if err := work(); err != nil {
				t.Errorf("workload %d: %v", i, err)
			}
		}
	}
}

func loop(b *testing.B, work func() error, err error) {
	b.ReportAllocs()
	for range 200 { // fill the distance tables and grow the buffers
		if err == nil {
			err = work()
		}
	}
	for err == nil && b.Loop() {
		err = work()
	}
	if err != nil {
		b.Fatal(err)
	}
}

func BenchmarkEnvStep(b *testing.B) {
	options := rhpp.DefaultOptions()
	options.Promote = 0
	for _, name := range paperMaps {
		b.Run(name, func(b *testing.B) {
			work, err := envStep(b.Context(), name, "", options)
			loop(b, work, err)
		})
	}
}

func BenchmarkPlanningStep(b *testing.B) {
	for _, name := range paperMaps {
		b.Run(name, func(b *testing.B) {
			work, err := planningStep(b.Context(), name, "rl", 0)
			loop(b, work, err)
		})
	}
}
