package task_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// draw returns one robot's first n goals.
func draw(a task.Assigner, r *task.Request, n int) (goals []mapf.Cell) {
	for r.Rand = seed.New(1).Rand; r.Issued < n; r.Issued++ {
		r.Last, _ = a.Next(r)
		goals = append(goals, r.Last)
	}
	return goals
}

func TestUniformNeverRepeatsAGoal(t *testing.T) {
	goals := draw(task.Uniform{1, 2, 3}, new(task.Request), 200)
	for i := 1; i < len(goals); i++ {
		if goals[i] == goals[i-1] {
			t.Fatal(goals)
		}
	}
}

func TestSymboticMovesCasesThroughTheAisles(t *testing.T) {
	g := mapf.MustGrid("aio")
	rule := &task.Symbotic{Grid: g, Aisles: []mapf.Cell{0}, Inbound: []mapf.Cell{1}, Outbound: []mapf.Cell{2}}
	goals := draw(rule, new(task.Request), 4000)
	trips := map[string]int{}
	for i := 3; i < len(goals); i++ {
		trips[string([]mapf.Role{g.Role(goals[i-2]), g.Role(goals[i-1]), g.Role(goals[i])})]++
	}
	// A robot is empty after "ia" and after "o", and then has two equal choices.
	allowed := []string{"iai", "iaa", "aoi", "aoa", "aia", "oia", "aao", "oao"}
	for _, trip := range allowed {
		if len(trips) != len(allowed) || trips[trip] < 400 || trips[trip] > 600 {
			t.Fatal(trips)
		}
	}
}

func TestSortingTradesDistanceForAShortQueue(t *testing.T) {
	sorting := &task.Sorting{Grid: mapf.MustGrid("ie..........i"), Chutes: []mapf.Cell{1}, Stations: []mapf.Cell{0, 12}}
	for queue, want := range []mapf.Cell{0, 0, 12} { // 1 + 8 × queue against 11
		r := &task.Request{Heading: make([]int32, 13)}
		r.Heading[0] = int32(queue)
		if goals := draw(sorting, r, 3); goals[0] != 1 || goals[1] != want || goals[2] != 1 {
			t.Errorf("with %d queued: %v", queue, goals)
		}
	}
}

func TestSortingTakesTheFirstOfEqualStations(t *testing.T) {
	sorting := &task.Sorting{Grid: mapf.MustGrid("iei"), Chutes: []mapf.Cell{1}, Stations: []mapf.Cell{0, 2}}
	if goals := draw(sorting, &task.Request{Heading: make([]int32, 3)}, 2); goals[1] != 0 {
		t.Errorf("the goals are %v", goals)
	}
}

func TestHalfOfTheSymboticRobotsBeginLoaded(t *testing.T) {
	rule := &task.Symbotic{Aisles: []mapf.Cell{0}}
	rng := seed.New(1).Rand
	loaded := 0
	for range 1000 {
		request := &task.Request{Rand: rng}
		rule.Next(request)
		if request.Loaded {
			loaded++
		}
	}
	if loaded < 450 || loaded > 550 {
		t.Errorf("%d of 1000 robots begin loaded", loaded)
	}
}

func TestAListEndsAfterItsLastGoal(t *testing.T) {
	goals := draw(&task.Lists{Goals: [][]mapf.Cell{{4, 9}}}, new(task.Request), 3)
	if !slices.Equal(goals, []mapf.Cell{4, 9, mapf.NoCell}) {
		t.Errorf("the goals are %v", goals)
	}
}

func ExampleLists() {
	lists := &task.Lists{Goals: [][]mapf.Cell{{4, 9}}, Repeat: true}
	fmt.Println(lists.Next(&task.Request{Robot: 0, Issued: 3}))
	// Output: 9 true
}
