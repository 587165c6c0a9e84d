package policy

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy/internal/synthetic"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestEveryKernelGetsARate(t *testing.T) {
	reported := 0
	MeasureKernels(20*time.Millisecond, func(name string, gflops, peak float64) {
		reported++
		if gflops <= 0 || peak <= 0 {
			t.Errorf("%s has rate %g of %g", name, gflops, peak)
		}
	})
	if reported != 6 {
		t.Errorf("%d kernels have a rate", reported)
	}
}

func BenchmarkKernels(b *testing.B) {
	for b.Loop() {
		MeasureKernels(time.Second, func(name string, gflops, peak float64) {
			b.ReportMetric(peak, "peak-GFLOPS")
			b.ReportMetric(100*gflops/peak, "%-"+strings.NewReplacer(",", "", " ", "-").Replace(name))
		})
	}
	b.ReportMetric(0, "ns/op")
}

// A workload returns a function that does the same work at each call.
type workload func(a Architecture, obs *rhpp.Observation, orders []rhpp.Order) func() error

func actorGradient(a Architecture, obs *rhpp.Observation, orders []rhpp.Order) func() error {
	actor := must.Get(NewActor(a, 0))
	worker, grad := actor.NewWorker(), make([]float32, len(actor.Weights()))
	return func() error {
		clear(grad)
		return worker.Gradient(obs, orders, reinforce, grad)
	}
}

func actorSample(a Architecture, obs *rhpp.Observation, orders []rhpp.Order) func() error {
	worker, rng := must.Get(NewActor(a, 0)).NewWorker(), seed.New(1).Rand
	return func() error { return worker.Orders(obs, rng, orders) }
}

func criticGradient(a Architecture, obs *rhpp.Observation, _ []rhpp.Order) func() error {
	critic := must.Get(NewCritic(a, 0))
	worker, grad := critic.NewWorker(), make([]float32, len(critic.Weights()))
	return func() error {
		clear(grad)
		return worker.Gradient(obs, func(value float32) float32 { return value - 1 }, grad)
	}
}

func BenchmarkPolicy(b *testing.B) {
	paper := PaperArchitecture()
	features := Architecture{
		Input: Features, PathLength: 8, Dim: 32, Heads: 4, Layers: 1, Temporal: true, Spatial: true, Shortcut: true,
	}
	neighbours := features
	neighbours.Layers, neighbours.Neighbours = 2, 8

	for _, c := range []struct {
		name                       string
		workload                   workload
		architecture               Architecture
		robots, orders, rows, cols int
	}{
		{"paper/gradient", actorGradient, paper, 80, 1, 17, 46},
		{"paper/sample", actorSample, paper, 80, 5, 17, 46},
		{"features/gradient", actorGradient, features, 120, 1, 17, 46},
		{"features/gradient", actorGradient, features, 120, 16, 17, 46},
		{"features/sample", actorSample, features, 120, 16, 17, 46},
		{"features/critic", criticGradient, features, 120, 1, 17, 46},
		{"neighbours/gradient", actorGradient, neighbours, 120, 1, 17, 46},
		{"neighbours/sample", actorSample, neighbours, 1000, 5, 37, 77},
		{"neighbours/sample", actorSample, neighbours, 10000, 1, 140, 500},
	} {
		b.Run(fmt.Sprintf("%s/%dx%d", c.name, c.orders, c.robots), func(b *testing.B) {
			rng := seed.New(0).Rand
			obs := synthetic.Observation(rng, c.robots, c.architecture.PathLength, c.rows, c.cols)
			work := c.workload(c.architecture.ForMap(c.rows, c.cols), obs, synthetic.Orders(rng, c.orders, c.robots))
			must.Do(work()) // the first call builds graphs and buffers
			b.ReportAllocs()
			for b.Loop() {
				must.Do(work())
			}
		})
	}
}
