package replay

import (
	"slices"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// pacing has robot 0 go to and fro for 120 steps, never nearer to its goal than at time 1. Robot 1 has no task.
func pacing() Run {
	t := mapf.NewTrace(mapf.MustGrid(`.....`))
	t.Paths = []mapf.Path{append(slices.Repeat(mapf.Path{0, 1}, 60), 0), slices.Repeat(mapf.Path{3}, 121)}
	t.Tasks = []mapf.Task{{Agent: 0, Cell: 4}}
	return Run{Name: "pacing", Trace: t}
}

func TestARobotThatGoesToAndFroIsStuck(t *testing.T) {
	s := cut(pacing(), 110, 120)
	want := []stuckSpan{{Robot: 0, Since: -109, From: -9, To: 10}}
	if got := stuckSpans(pacing().Trace, s.grid, 110, 120); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func stuckRobots(v viewer) {
	marked := func(cell int) bool { return v.spot(cell, 0.46).Color == uint32(theme.Stuck) }
	v.show(Options{}, pacing())
	if marked(0) {
		v.t.Error("a robot is marked before it is stuck")
	}
	v.press(kb.End + "n")
	v.reads(".count", "0 tasks, 1 robot stuck")
	v.reads(".about", "no nearer to its goal for 119 steps")
	v.reads("#legend", "stuck robot")
	v.press(kb.Escape)
	if !marked(0) || marked(3) {
		v.t.Errorf("the stuck robot is marked: %t; the resting one: %t", marked(0), marked(3))
	}
}
