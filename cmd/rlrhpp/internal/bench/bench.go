// Package bench has the benchmarks of the bench command.
package bench

import (
	"context"
	"maps"
	"runtime"
	"slices"
	"time"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// Row is one measured figure, with the baseline that was measured beside it, if any.
type Row struct {
	Suite    string  `json:"suite"`
	Name     string  `json:"name"`
	Value    float64 `json:"value"`
	Unit     string  `json:"unit"`
	Baseline string  `json:"baseline,omitempty"`
	Ratio    float64 `json:"ratio,omitempty"` // above 1 where the row is the faster
}

// timed returns the row of a workload that takes so many milliseconds.
func timed(name string, ms float64) Row { return Row{Name: name, Value: ms, Unit: "ms"} }

// beside adds to a timed row a baseline that takes so many milliseconds.
func (r Row) beside(baseline string, ms float64) Row {
	r.Baseline = baseline
	r.Ratio = ms / r.Value
	return r
}

// A suite measures each of its workloads for about the given time.
type suite func(ctx context.Context, each time.Duration) ([]Row, error)

var suites = map[string]suite{
	"env":     envSuite,
	"plan":    planSuite,
	"policy":  policySuite,
	"kernels": kernelSuite,
	"threads": threadSuite,
}

// Suites lists the names of the suites.
func Suites() []string { return slices.Sorted(maps.Keys(suites)) }

// Run measures the named suites. It sets GOMAXPROCS while it does, so nothing else should be running.
func Run(ctx context.Context, names []string, each time.Duration, report func(Row)) error {
	for _, name := range names {
		if err := bad.Key("suite", name, suites); err != nil {
			return err
		}
	}
	for _, name := range names {
		rows, err := suites[name](ctx, each)
		if err != nil {
			return err
		}
		for _, row := range rows {
			row.Suite = name
			report(row)
		}
	}
	return nil
}

// A trial is a workload on a number of threads.
type trial struct {
	threads int
	work    func() error
}

// turns is how often the trials of one comparison alternate, so that a slow spell of the machine hits them all.
const turns = 5

// compare returns the mean milliseconds of each trial, after one call to warm it.
func compare(ctx context.Context, each time.Duration, trials ...trial) ([]float64, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, t := range trials {
		if _, _, err := t.repeat(0); err != nil {
			return nil, err
		}
	}
	ms := make([]float64, len(trials))
	calls := make([]int, len(trials))
	for range turns {
		for i, t := range trials {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			n, elapsed, err := t.repeat(each / turns)
			if err != nil {
				return nil, err
			}
			ms[i] += 1000 * elapsed.Seconds()
			calls[i] += n
		}
	}
	for i := range ms {
		ms[i] /= float64(calls[i])
	}
	return ms, nil
}

// repeat does the work once, and again until a time has passed. It leaves GOMAXPROCS at the trial's threads.
func (t trial) repeat(atLeast time.Duration) (calls int, elapsed time.Duration, err error) {
	runtime.GOMAXPROCS(t.threads)
	began := time.Now()
	for calls == 0 || elapsed < atLeast {
		if err := t.work(); err != nil {
			return 0, 0, err
		}
		calls++
		elapsed = time.Since(began)
	}
	return calls, elapsed, nil
}
