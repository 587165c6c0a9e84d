package policybench

import (
	"strings"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/policy"
)

func features(robots, orders, layers, neighbours, rows, cols int) Case {
	return Case{policy.Architecture{
		Input: policy.Features, PathLength: 8, Dim: 32, Heads: 4, Layers: layers,
		Temporal: true, Spatial: true, Neighbours: neighbours, Shortcut: true,
	}, robots, orders, rows, cols}
}

var workloads = []struct {
	name  string
	build func(Case) (Workload, error)
	size  Case
}{
	{"paper/stock", StockGradient, Paper(1)},
	{"paper/gradient", ActorGradient, Paper(1)},
	{"paper/sample5", ActorSample, Paper(5)},
	{"features/gradient1", ActorGradient, features(120, 1, 1, 0, 17, 46)},
	{"features/gradient16", ActorGradient, features(120, 16, 1, 0, 17, 46)},
	{"features/sample16", ActorSample, features(120, 16, 1, 0, 17, 46)},
	{"features/critic", CriticGradient, features(120, 1, 1, 0, 17, 46)},
	{"neighbours/gradient1", ActorGradient, features(120, 1, 2, 8, 17, 46)},
	{"neighbours/sample5of1000", ActorSample, features(1000, 5, 2, 8, 37, 77)},
	{"neighbours/sample1of10000", ActorSample, features(10000, 1, 2, 8, 140, 500)},
}

// warm returns a workload that has run once.
func warm(tb testing.TB, build func(Case) (Workload, error), size Case) Workload {
	tb.Helper()
	run, err := build(size)
	if err == nil {
		err = run()
	}
	if err != nil {
		tb.Fatal(err)
	}
	return run
}

func TestWorkloadsRunRepeatedly(t *testing.T) {
	for _, w := range workloads {
		w.size.Robots, w.size.Architecture.PathLength = 5, 3
		if err := warm(t, w.build, w.size)(); err != nil {
			t.Errorf("%s: %v", w.name, err)
		}
	}
}

func TestEveryKernelGetsARate(t *testing.T) {
	rates := KernelRates(20 * time.Millisecond)
	for _, rate := range append(rates.Products, Rate{"peak", rates.PeakGFLOPS}) {
		if rate.GFLOPS <= 0 {
			t.Errorf("%s has rate %g", rate.Name, rate.GFLOPS)
		}
	}
}

func BenchmarkPolicy(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			run := warm(b, w.build, w.size)
			b.ReportAllocs()
			for b.Loop() {
				if err := run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkKernels(b *testing.B) {
	var rates Rates
	for b.Loop() {
		rates = KernelRates(time.Second)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(rates.PeakGFLOPS, rates.InstructionSet+"-peak-GFLOPS")
	for _, rate := range rates.Products {
		b.ReportMetric(100*rate.GFLOPS/rates.PeakGFLOPS, "%-"+strings.ReplaceAll(rate.Name, " ", "-"))
	}
}
