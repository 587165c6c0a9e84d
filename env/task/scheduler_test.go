package task

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// corridor returns a pool on a row of 20 cells, with free robots on some.
func corridor(robots []mapf.Cell, tasks ...[]mapf.Cell) *Pool {
	g := mapf.MustGrid(strings.Repeat(".", 20))
	p := &Pool{Grid: g, Costs: g.UnitGuide().Estimates()}
	for _, at := range robots {
		p.Robots = append(p.Robots, Robot{At: at, Task: None})
	}
	for id, errands := range tasks {
		p.Tasks = append(p.Tasks, Task{ID: id, Errands: errands, Robot: None})
	}
	return p
}

func schedule(t *testing.T, name string, p *Pool) (assigned []int) {
	t.Helper()
	scheduler, err := NewScheduler(name)
	if err != nil {
		t.Fatal(err)
	}
	for _, robot := range p.Robots {
		assigned = append(assigned, robot.Task)
	}
	if err := scheduler.Schedule(p, assigned); err != nil {
		t.Fatal(err)
	}
	if err := p.Check(assigned); err != nil {
		t.Fatal(err)
	}
	return assigned
}

func TestEachSchedulerChoosesByItsOwnRule(t *testing.T) {
	for name, want := range map[string][]int{FirstCome: {0, 1}, Nearest: {1, 2}, Matching: {2, 1}} {
		p := corridor([]mapf.Cell{5, 8}, []mapf.Cell{19, 18}, []mapf.Cell{7, 6}, []mapf.Cell{1, 2})
		if got := schedule(t, name, p); !slices.Equal(got, want) {
			t.Errorf("%s assigns %v, want %v", name, got, want)
		}
	}
}

func TestMatchingPrefersTheShorterOfTwoTasksThatAreAsNear(t *testing.T) {
	p := corridor([]mapf.Cell{5}, []mapf.Cell{3, 19}, []mapf.Cell{7, 8})
	if got := schedule(t, Matching, p); got[0] != 1 {
		t.Errorf("it assigns %v", got)
	}
}

func TestMatchingAssignsAnewOnlyUntilATaskIsOpen(t *testing.T) {
	p := corridor([]mapf.Cell{0, 19}, []mapf.Cell{18, 10}, []mapf.Cell{1, 10})
	for i := range p.Robots {
		p.Robots[i].Task, p.Tasks[i].Robot = i, i
	}
	if got := schedule(t, Matching, p); !slices.Equal(got, []int{1, 0}) {
		t.Errorf("robots that would cross get %v", got)
	}
	p.Tasks[0].Done = 1
	if got := schedule(t, Matching, p); !slices.Equal(got, []int{0, 1}) {
		t.Errorf("with an open task they get %v", got)
	}
}

func TestAnOverdueSchedulerServesOneRobotAndLeavesTheRest(t *testing.T) {
	p := corridor([]mapf.Cell{0, 19}, []mapf.Cell{1}, []mapf.Cell{18})
	p.Deadline = time.Unix(1, 0)
	if got := schedule(t, Matching, p); !slices.Equal(got, []int{0, None}) {
		t.Errorf("it assigns %v", got)
	}
}

func TestIllegalSchedulesAreNamed(t *testing.T) {
	p := corridor([]mapf.Cell{0, 19}, []mapf.Cell{1, 2}, []mapf.Cell{18})
	p.Robots[0].Task, p.Tasks[0].Robot, p.Tasks[0].Done = 0, 0, 1
	for want, assigned := range map[string][]int{
		"cannot give up task 0": {1, None},
		"both get task 0":       {0, 0},
		"the pool has 2":        {0, 2},
	} {
		if err := p.Check(assigned); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", assigned, err, want)
		}
	}
}

// leastCost tries every way to give the rows columns that are not taken.
func leastCost(rows [][]int, taken uint) int {
	if len(rows) == 0 {
		return 0
	}
	least := math.MaxInt
	for column, cost := range rows[0] {
		if taken>>column&1 == 0 {
			least = min(least, cost+leastCost(rows[1:], taken|1<<column))
		}
	}
	return least
}

func TestHungarianFindsTheLeastCost(t *testing.T) {
	var h hungarian
	for s := range uint64(300) {
		rng := seed.New(s)
		rows := make([][]int, 1+rng.IntN(5))
		columns := len(rows) + rng.IntN(3)
		h.reset(columns)
		for i := range rows {
			for range columns {
				rows[i] = append(rows[i], rng.IntN(20)-3)
			}
			h.addRow(rows[i])
		}
		total := 0
		for row, column := range h.columnOf {
			total += rows[row][column]
			if h.rowOf[column] != row {
				t.Fatalf("seed %d: two rows share a column in %v", s, h.columnOf)
			}
		}
		if want := leastCost(rows, 0); total != want {
			t.Fatalf("seed %d: %v costs %d, want %d", s, h.columnOf, total, want)
		}
	}
}
