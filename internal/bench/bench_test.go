package bench

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/rhpp"
)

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
			work, err := envStep(b.Context(), name, options)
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
