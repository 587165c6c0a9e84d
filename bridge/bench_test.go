package bridge

import (
	"fmt"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// BenchmarkInProcess is one step of 16 environments with random orders and no
// bridge. python/benchmark.py does the same through the bridge, and compares.
func BenchmarkInProcess(b *testing.B) {
	const envs = 16
	for _, view := range []struct {
		observation string
		pathLength  int
	}{{"paths", 40}, {"features", 6}, {"features", 40}} {
		b.Run(fmt.Sprint(view.observation, "-", view.pathLength), func(b *testing.B) {
			config := env.DefaultConfig()
			config.Observation, config.PathLength, config.Steps = view.observation, view.pathLength, 1_000_000
			pool := must.Get(env.NewPool(must.Get(layout.Named("amazon")), config, envs, 0))
			seeds, actions, rng := make([]uint64, envs), make([][]rhpp.Order, envs), seed.New(0)
			for i := range envs {
				seeds[i], actions[i] = 1_000_000+uint64(i), []rhpp.Order{identity(config.Agents)}
			}
			must.Pass(b, pool.Reset(seeds))
			step := func() {
				for _, orders := range actions {
					seed.Shuffle(rng.Rand, orders[0])
				}
				must.Pass(b, pool.Step(b.Context(), actions))
			}
			for range 20 {
				step()
			}
			for b.Loop() {
				step()
			}
		})
	}
}
