package eval

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/baseline/oneshot"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// conformingRun runs a solver, holds its result to what every solver promises, and returns it.
func conformingRun(t *testing.T, spec OneShot, c contender, in oneshot.Instance, runSeed uint64) OneShotResult {
	t.Helper()
	r, err := spec.run(t.Context(), c, in, runSeed)
	if err != nil {
		t.Fatalf("seed %d: %v", runSeed, err)
	}
	if r.Solved == (r.Reason != "") || spec.WorkLimit > 0 && r.Searches > spec.WorkLimit {
		t.Fatalf("%+v with the work limit %d", r, spec.WorkLimit)
	}
	if !r.Solved {
		return r
	}
	trace, err := r.Trace()
	if err == nil {
		err = trace.Check()
	}
	if err != nil {
		t.Fatalf("%+v: %v", r, err)
	}
	sum := 0
	for robot, path := range trace.Paths {
		arrival := len(path)
		for arrival > 0 && path[arrival-1] == in.Goals[robot] {
			arrival--
		}
		if sum += arrival; path[0] != in.Starts[robot] || arrival == len(path) {
			t.Fatalf("%+v: robot %d does not go from its start to its goal", r, robot)
		}
	}
	if sum != *r.SOC || trace.Steps() != *r.Makespan || sum < r.LowerBound {
		t.Fatalf("%+v: the trace costs %d in %d steps", r, sum, trace.Steps())
	}
	return r
}

func TestOneShotConformance(t *testing.T) {
	const rounds = 60
	spec, solved := DefaultOneShot(), map[string]int{}
	spec.TimeLimit = 0
	for round := range uint64(rounds) {
		rng := seed.New(round).Rand
		g := testmap.Random(rng, 3+rng.IntN(8), 3+rng.IntN(8), round%3 == 0)
		in, err := denseInstance(rng, g, 1+rng.IntN(1+len(g.Cells())/6), rng.IntN(3))
		if err != nil {
			t.Fatal(err)
		}
		spec.WorkLimit = 2000
		optimum := conformingRun(t, spec, contender{solver: "cbs"}, in, round)
		for _, name := range OneShotSolvers() {
			c := contender{name, 1 + rng.IntN(16)}
			spec.WorkLimit = 2000
			r, again := conformingRun(t, spec, c, in, round), conformingRun(t, spec, c, in, round)
			if again.SolveMS = r.SolveMS; !reflect.DeepEqual(r, again) {
				t.Errorf("the seed does not fix the run: %+v, then %+v", r, again)
			}
			if r.Solved {
				solved[name]++
			}
			if r.Solved && optimum.Solved &&
				(*r.SOC < *optimum.SOC ||
					name == "ecbs" && float64(*r.SOC) > spec.Suboptimality*float64(*optimum.SOC)) {
				t.Errorf("round %d: %s costs %d, and cbs %d", round, name, *r.SOC, *optimum.SOC)
			}
			spec.WorkLimit = 1 + rng.IntN(1+r.Searches)
			conformingRun(t, spec, c, in, round)
		}
	}
	for _, name := range OneShotSolvers() {
		if solved[name] < rounds/2 {
			t.Errorf("%s solved only %d of %d instances", name, solved[name], rounds)
		}
	}
}

func TestOneShotSolversStopAtTheTimeLimit(t *testing.T) {
	spec := DefaultOneShot()
	spec.TimeLimit, spec.Cycles = 20*time.Millisecond, 1<<40
	swap := oneshot.Instance{Grid: mapf.MustGrid("......"), Starts: []mapf.Cell{0, 5}, Goals: []mapf.Cell{5, 0}}
	for _, name := range OneShotSolvers() {
		r := conformingRun(t, spec, contender{name, 4}, swap, 0)
		endless := !slices.Contains([]string{"hca", "hca-pr", "lacam", "pbs"}, name)
		if r.Solved || endless && r.Reason != "the time limit of 20ms ran out" {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestOneShotGeneratorFavoursDenseCells(t *testing.T) {
	// Only the left quarter has obstacles.
	g := mapf.MustGrid(strings.Repeat(strings.Repeat(".", 32)+"\n.@.@.@.@"+strings.Repeat(".", 24)+"\n", 8))
	left := func(radius int) (share float64) {
		for round := range uint64(100) {
			in, _ := denseInstance(seed.New(round).Rand, g, 5, radius)
			for _, c := range slices.Concat(in.Starts, in.Goals) {
				if _, col := g.Place(c); col < 8 {
					share += 0.001
				}
			}
		}
		return share
	}
	if uniform, biased := left(0), left(3); uniform < 0.15 || uniform > 0.25 || biased < 0.45 {
		t.Errorf("a fifth of the cells are among obstacles, and got %.2f of uniform draws and %.2f of biased ones",
			uniform, biased)
	}

	used := make([]bool, g.Size())
	used[g.At(0, 0)], used[g.At(0, 1)], used[g.At(0, 3)] = true, true, true
	if got := density(g, used, g.At(0, 0), 2); got != 2 {
		t.Errorf("the corner has one obstacle and one used cell near it, but its density is %d", got)
	}
	if g, _ := randomGrid(seed.New(0).Rand, 32, 0.2); len(g.Cells(mapf.Blocked)) != 204 {
		t.Errorf("%d of 1024 cells are blocked, want a fifth", len(g.Cells(mapf.Blocked)))
	}
}

func TestOneShotTableComparesCostsOnCommonInstances(t *testing.T) {
	spec := OneShot{Instances: 2, Solver: []string{"hca", "whca"}, Window: []int{8}}
	var out strings.Builder
	err := spec.WriteTable(&out, []OneShotResult{
		{Agents: 5, Solver: "hca", Solved: true, SOC: new(110), LowerBound: 100, Searches: 5},
		{Agents: 5, Solver: "whca", Window: 8, Solved: true, SOC: new(120), LowerBound: 100, Searches: 20},
		{Agents: 5, Solver: "hca", LowerBound: 200, Searches: 3},
		{Agents: 5, Solver: "whca", Window: 8, Solved: true, SOC: new(280), LowerBound: 200, Searches: 40},
	})
	want := "5 hca - 1/2 10.0% 1 110.0 4 0.00 5 whca 8 2/2 30.0% 1 120.0 30 0.00"
	if err != nil || !strings.Contains(strings.Join(strings.Fields(out.String()), " "), want) {
		t.Errorf("error %v, table:\n%s", err, &out)
	}
}
