package env_test

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestProgressCountsStepsWithoutANewNearest(t *testing.T) {
	w := scripted(`......
		......`, []mapf.Cell{0, 11}, []mapf.Cell{2, 5})
	sim := must.Get(env.NewSimulator(w, env.Episode{Agents: 2, Window: 10, Period: 10, Steps: 200}))
	must.Pass(t, sim.Reset(0))
	// Robot 0 is nearest to its first goal at time 1, finishes at 5, and is nearest to its second at 6.
	must.Pass(t, sim.Execute(&mapf.Plan{Paths: []mapf.Path{{0, 1, 0, 1, 1, 2, 3, 2, 3}, {11}}}))
	want := env.Progress{LongestStall: 4, LongestTask: 5, TasksByTenth: [10]int{1}}
	if got := sim.Progress(); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for !sim.Over() {
		must.Pass(t, sim.Execute(&mapf.Plan{Paths: []mapf.Path{{3}, {11}}}))
	}
	want.LongestStall, want.LongestTask, want.Stuck = 194, 195, 1
	stuck := []env.StuckRobot{{Robot: 0, At: 3, Goal: 5, Steps: 194}}
	if got := sim.Progress(); got != want || !slices.Equal(sim.Stuck(), stuck) {
		t.Errorf("got %+v and %+v, want %+v and %+v", got, sim.Stuck(), want, stuck)
	}
}

func TestASnapshotKeepsUntangling(t *testing.T) {
	// A resting robot blocks a dead end, which takes a knot. Aisles that lock up take gates.
	pocket := scripted(`..@@.@
		@.....
		@....@`, []mapf.Cell{11, 14, 16}, []mapf.Cell{0}, []mapf.Cell{1}, []mapf.Cell{9})
	aisles := small(50, 500)
	aisles.Promote = 0
	for w, config := range map[*layout.Warehouse]env.Config{
		pocket: small(3, 100), must.Get(layout.Named("symbotic-33x15")): aisles,
	} {
		original, copied := recorded(t, w, config, 1), recorded(t, w, config, 2)
		untangled := 0
		for !original.Simulator().Over() {
			snapshot := must.Get(original.Snapshot())
			if untangled > 0 && !bytes.Contains(snapshot, []byte("version\x02")) {
				t.Fatalf("%s: a snapshot in an alert has version 1", w.Name)
			}
			must.Pass(t, copied.Restore(snapshot))
			result := play(t, original, rhpp.Random(), 1)
			if !slices.Equal(result, play(t, copied, rhpp.Random(), 1)) ||
				!reflect.DeepEqual(original.Simulator().Trace().Paths, copied.Simulator().Trace().Paths) {
				t.Fatalf("%s: the episodes part at time %d", w.Name, original.Simulator().Time())
			}
			untangled += result[0].Untangled
		}
		if untangled == 0 {
			t.Errorf("%s: no robot was untangled", w.Name)
		}
	}
}
