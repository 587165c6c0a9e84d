package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

func refused(t *testing.T, err error, cause string) {
	t.Helper()
	if !bad.IsInput(err) || !strings.Contains(err.Error(), cause) {
		t.Errorf("the error is %v, want bad input with %q", err, cause)
	}
}

func parse(t *testing.T, text string) (Config, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "sweep.yaml")
	must.Pass(t, os.WriteFile(path, []byte(text), 0o600))
	return Load(path)
}

// sweepOf returns the sweep of a YAML text. Its runs take no time, and score their seed.
func sweepOf(t *testing.T, text string) *Sweep {
	t.Helper()
	c, err := parse(t, text)
	must.Pass(t, err)
	s, err := New(c)
	must.Pass(t, err)
	t.Cleanup(func() { s.Close() })
	s.play = func(_ context.Context, run eval.Run) (eval.Result, error) {
		spec := run.Spec
		return eval.Result{
			Map: run.Warehouse.Name, Agents: spec.Agents, Solver: spec.Solver, Seed: spec.Seed, Steps: spec.Steps,
			Guide: cmp.Or(spec.Guide, "none"), TPA: float64(spec.Seed),
		}, nil
	}
	return s
}

// finish does all that is left, and returns the numbers of the runs that it played.
func finish(t *testing.T, s *Sweep) (played []int) {
	t.Helper()
	must.Pass(t, s.Do(t.Context(), s.Runs(), func(run *Run) { played = append(played, run.Number) }))
	slices.Sort(played)
	return played
}

func TestEachDistinctRunIsListedOnce(t *testing.T) {
	for text, want := range map[string]int{
		"{}": 16,
		"{map: [amazon, kiva], agents: [10, 20], window: [5, inf], orders: [1, 5], seeds: 3}": 48,
		"{solver: [rhpp, pibt], orders: [1, 5, 50], seeds: 2}":                                8,
		"{map: [amazon, amazon], agents: [10, 10], seeds: 1}":                                 1,
		"{solver: [rhpp, dq], guide: [none, '', lanes], seeds: 1}":                            4,
		"{groups: [{seeds: 4}, {seed: 2, seeds: 4}]}":                                         6,
		"{seeds: 1, groups: [{}, {policy: other}, {run_threads: 2}]}":                         1,
	} {
		if got := len(sweepOf(t, text).Runs()); got != want {
			t.Errorf("%s has %d runs, want %d", text, got, want)
		}
	}
	runs := sweepOf(t, "groups: [{agents: 5}, {agents: 6}]").Runs()
	if runs[0].variant.warehouse != runs[31].variant.warehouse {
		t.Error("two groups do not share their warehouse")
	}
}

func TestABadSweepIsRefusedWhole(t *testing.T) {
	for text, cause := range map[string]string{
		"solver: [rhpp, best]":                            `unknown solver "best"`,
		"agents: [10, 500]":                               "500 robots do not fit",
		"window: [20, 3]":                                 "period 5 is above window 3",
		"map: [amazon, nowhere]":                          "nowhere",
		"{solver: pibt, orders: [1, 0]}":                  "orders is 0",
		"{solver: [rhpp, hold-endpoints], map: symbotic}": "not well-formed",
		"guide: []":                                       "the list for guide is empty",
		"guide: [flow, flwo]":                             `guide "flwo" is neither a file nor one of none, lanes`,
		"{solver: [rhpp, cbs], guide: [none, lanes]}":     "cbs takes no guide",
		"against: rhpp orders=1":                          `compare against "rhpp orders=1"`,
		"agents: []":                                      "the list for agents is empty",
		"seeds: 0":                                        "seeds is 0",
		"{seeds: 1000000, agents: [1, 2]}":                "2000000 runs",
		"seed: 18446744073709551615":                      "pass the largest seed",
		"against: dq":                                     `compare against "dq": choose from rhpp`,

		"groups:\n- {}\n- promot: 0": `sweep.yaml:3: unknown key "promot": did you mean "promote"?`,

		"groups:\n- threads: 2":                 "sweep.yaml:2: threads is for the whole sweep",
		"groups:\n- rhpp":                       "sweep.yaml:2: expected lines of the form key: value",
		"groups: [{}, {solver: dq, steps: -1}]": "steps is -1",
	} {
		c, err := parse(t, text)
		if err == nil {
			_, err = New(c)
		}
		refused(t, err, cause)
	}
}

func TestAFlagBeatsEveryGroupAndLeavesNoFalseLabel(t *testing.T) {
	for want, change := range map[string]func(*Group){
		"[rhpp (bare) rhpp] 6":     func(g *Group) { g.Seeds, g.Steps = 3, 10 },
		"[rhpp] 16":                func(g *Group) { g.Promote, g.Orders = 8, []int{5} },
		"[rhpp promote=0 rhpp] 18": func(g *Group) { g.Orders = []int{5} },
	} {
		c, err := parse(t, "{against: bare, groups: [{label: bare, promote: 0, orders: 1, seeds: 2}, {}]}")
		must.Pass(t, err)
		c.Override(change)
		s, err := New(c)
		must.Pass(t, err)
		if got := fmt.Sprint(s.names(), len(s.Runs())); got != want {
			t.Errorf("the names and runs are %s, want %s", got, want)
		}
	}
}

func TestEachRowMeetsItsNearestCounterpart(t *testing.T) {
	for _, test := range []struct{ sweep, want string }{
		{"{solver: [rhpp, dq], orders: [1, 5]}", "dq/1>rhpp/1 dq/5>rhpp/5"},
		{"{groups: [{orders: [1, 5]}, {solver: pibt, time_limit: 1s, seeds: 2}]}", "pibt/0>rhpp/5"},
		{
			"{solver: [dq, rhpp], groups: [{}, {promote: 0}], against: rhpp}",
			"dq/5>rhpp/5 dq promote=0/5>rhpp promote=0/5 rhpp promote=0/5>rhpp/5",
		},
		{"{groups: [{}, {label: bare, promote: 0}], against: bare}", "rhpp/5>rhpp (bare)/5"},
		{
			"{groups: [{orders: 5}, {orders: 1, window: 9, beta: 1}, {solver: dq, window: 9}], against: rhpp}",
			"rhpp beta=1/1>rhpp/5 dq/5>rhpp beta=1/1",
		},
		{
			"{solver: [rhpp, dq], guide: [none, lanes]}",
			"rhpp+lanes/5>rhpp/5 dq/5>rhpp/5 dq+lanes/5>rhpp+lanes/5",
		},
		{
			"{solver: [rhpp, dq], guide: [none, lanes], against: rhpp guide=none}",
			"rhpp+lanes/5>rhpp/5 dq/5>rhpp/5 dq+lanes/5>rhpp/5",
		},
		{
			"{groups: [{guide: lanes, orders: [1, 5]}, {solver: cbs}], against: rhpp+lanes orders=1}",
			"rhpp+lanes/5>rhpp+lanes/1 cbs/0>rhpp+lanes/1",
		},
		{
			"{groups: [{}, {solver: dq, guide: lanes, label: the one}, {solver: dq}], against: the one}",
			"rhpp/5>dq+lanes (the one)/5 dq/5>dq+lanes (the one)/5",
		},
		{"{groups: [{}, {solver: dq, agents: 9}, {solver: dq, seed: 50}, {solver: pibt, steps: 9}]}", ""},
	} {
		text, want := test.sweep, test.want
		s := sweepOf(t, text)
		finish(t, s)
		var pairs []string
		for _, row := range s.Rows() {
			if g := row.Gain; g != nil {
				pairs = append(pairs, fmt.Sprintf("%s/%d>%s/%d", row.Name, row.Orders, g.Over.Name, g.Over.Orders))
			}
		}
		if got := strings.Join(pairs, " "); got != want {
			t.Errorf("%s compares %s, want %s", text, got, want)
		}
	}
}

func TestTheIntervalIsStudentsOnTheSharedSeeds(t *testing.T) {
	s := sweepOf(t, "groups: [{seeds: 6}, {solver: dq, seed: 2, seeds: 5}]")
	finish(t, s)
	for i, run := range s.Runs()[6:] {
		run.TPA += float64(i + 1) // the gains on seeds 2 to 5 are 1, 2, 3 and 4
	}
	rows := s.Rows()
	margin := 3.182446 * math.Sqrt(5.0/3) / 2 // t for 3 degrees of freedom, from a printed table
	g := rows[1].Gain
	got := []float64{rows[0].TPA.Mean, rows[0].TPA.SD, float64(g.Pairs), g.Mean, g.Low, g.High, g.Percent}
	want := []float64{2.5, math.Sqrt(3.5), 4, 2.5, 2.5 - margin, 2.5 + margin, 100 * 2.5 / 3.5}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestShardIOfNBeginsWithRunI(t *testing.T) {
	s := sweepOf(t, "seeds: 7")
	for i, want := range [][]int{{1, 4, 7}, {2, 5}, {3, 6}} {
		var numbers []int
		for _, run := range s.Shard(i+1, 3) {
			numbers = append(numbers, run.Number)
		}
		if !slices.Equal(numbers, want) {
			t.Errorf("shard %d/3 has the runs %v, want %v", i+1, numbers, want)
		}
	}
}

func TestOfTwoRecordsOfARunTheFirstCounts(t *testing.T) {
	s := sweepOf(t, "seeds: 1")
	run := s.Runs()[0]
	first, second := run.Record, run.Record
	first.Tasks, second.Tasks = 1, 2
	must.Pass(t, s.adopt("results", []Record{first, second}))
	if !run.Done || run.Tasks != 1 {
		t.Errorf("the run has %d tasks; done: %v", run.Tasks, run.Done)
	}
}

func TestThreadsNeverExceedCores(t *testing.T) {
	s := sweepOf(t, "{run_threads: 64, groups: [{}, {solver: wppl, time_limit: 1s}, "+
		"{solver: pbs, time_limit: 1s, run_threads: 2}]}")
	s.cores = 3
	var busy atomic.Int64
	s.play = func(_ context.Context, run eval.Run) (eval.Result, error) {
		threads := int64(run.Spec.Threads)
		defer busy.Add(-threads)
		now := busy.Add(threads)
		if now > 3 || threads != map[string]int64{"rhpp": 1, "wppl": 3, "pbs": 2}[run.Spec.Solver] {
			t.Errorf("%s has %d of %d busy threads", run.Spec.Solver, threads, now)
		}
		runtime.Gosched()
		return eval.Result{}, nil
	}
	if played := finish(t, s); len(played) != 48 {
		t.Errorf("%d runs were played", len(played))
	}
}

func TestRunsGoSideBySide(t *testing.T) {
	s, meeting := sweepOf(t, "seeds: 2"), make(chan bool)
	s.cores = 2
	s.play = func(context.Context, eval.Run) (eval.Result, error) {
		select { // neither returns until both have begun
		case meeting <- true:
		case <-meeting:
		}
		return eval.Result{}, nil
	}
	if played := finish(t, s); len(played) != 2 {
		t.Errorf("runs %v were played", played)
	}
}

func TestAFailureSparesTheOtherRunsAndIsRetried(t *testing.T) {
	dir := t.TempDir()
	s := sweepOf(t, "seeds: 4")
	works := s.play
	s.play = func(ctx context.Context, run eval.Run) (eval.Result, error) {
		switch run.Spec.Seed {
		case 0:
			panic("out of range")
		case 2:
			return eval.Result{}, errors.New("illegal plan")
		}
		return works(ctx, run)
	}
	must.Pass(t, s.Open(dir))
	finish(t, s)
	got := fmt.Sprint(s.Runs()[0].Err, s.Runs()[2].Err, len(s.Records()))
	if got != "panic: out of range illegal plan 2" {
		t.Errorf("the errors and the count are: %s", got)
	}
	must.Pass(t, s.Close())
	if played := resume(t, dir, "seeds: 4"); !slices.Equal(played, []int{1, 3}) {
		t.Errorf("the second attempt played runs %v", played)
	}
}

func TestEveryPresetCanBegin(t *testing.T) {
	if testing.Short() {
		t.Skip("it plans once for every row of every preset")
	}
	for _, name := range Presets() {
		c, err := Load(name)
		if err == nil {
			_, err = New(c)
		}
		if err != nil || c.Title == "" {
			t.Errorf("%s, titled %q: %v", name, c.Title, err)
		}
	}
}
