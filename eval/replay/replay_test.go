package replay

import (
	"bytes"
	"encoding/json"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// crossing has robot 0 drive along the top row, while robot 1 fails to find a path,
// waits four steps, and then goes to its goal. Robot 2 has no goal.
func crossing() Run {
	t := mapf.NewTrace(mapf.MustGrid(`
		....e
		.@.@.
		r...e`))
	t.Paths = []mapf.Path{{0, 1, 2, 3, 4, 4, 4}, {12, 12, 12, 12, 12, 13, 14}, {10, 10, 10, 10, 10, 10, 10}}
	t.Tasks = []mapf.Task{{Agent: 0, Cell: 4, Finished: new(4)}, {Agent: 1, Cell: 14, Finished: new(6)}}
	t.Plans = []mapf.Planned{{Time: 0, Order: []int32{0, 2, 1}, Failed: []int32{1}}, {Time: 4, Order: []int32{1, 0, 2}}}
	return Run{Name: "crossing", Trace: t}
}

// simulate returns a run of RH-PP with one order.
func simulate(t testing.TB, name string, robots, steps int, change func(*eval.Spec)) Run {
	t.Helper()
	w, err := layout.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	spec := eval.DefaultSpec()
	spec.Agents, spec.Steps, spec.Orders, spec.Promote = robots, steps, 1, 0
	if change != nil {
		change(&spec)
	}
	_, trace, err := eval.Run{Warehouse: w, Spec: spec, Record: true}.Do(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return Run{Name: name + ": " + trace.Title, Trace: trace}
}

func TestAPartOfARunKeepsItsTasksAndPlan(t *testing.T) {
	s := cut(crossing(), 5, 6)
	if !slices.Equal(s.done, []int{1, 2}) || len(s.tasks[0]) != 0 || s.tasks[1][0].finished != 1 {
		t.Errorf("done %v, tasks %v", s.done, s.tasks)
	}
	if order := s.plan(0).Order; !slices.Equal(order, []int32{1, 0, 2}) {
		t.Errorf("the order in force is %v", order)
	}
}

func TestOnlyARobotWithAGoalStalls(t *testing.T) {
	s := cut(crossing(), 0, 6)
	for robot, want := range [][]int{{0, 0, 0, 0, 0, 0, 0}, {0, 1, 2, 3, 4, 0, 0}, {0, 0, 0, 0, 0, 0, 0}} {
		for time := range want {
			if got := s.stalled(robot, time, 10); got != want[time] {
				t.Errorf("robot %d at time %d has stalled for %d steps, want %d", robot, time, got, want[time])
			}
		}
	}
}

// frames returns the pictures that a viewer shows.
func frames(t *testing.T, o Options, runs ...Run) (pictures []*image.RGBA) {
	t.Helper()
	var file bytes.Buffer
	if err := WriteGIF(&file, o, runs...); err != nil {
		t.Fatal(err)
	}
	animation, err := gif.DecodeAll(&file)
	if err != nil {
		t.Fatal(err)
	}
	screen := image.NewRGBA(animation.Image[0].Rect)
	for _, frame := range animation.Image {
		draw.Draw(screen, screen.Rect, frame, image.Point{}, draw.Over)
		picture := &image.RGBA{Pix: slices.Clone(screen.Pix), Stride: screen.Stride, Rect: screen.Rect}
		pictures = append(pictures, picture)
	}
	return pictures
}

func TestGIFShowsEachRobotInItsCellAndColour(t *testing.T) {
	for _, c := range []struct {
		by         string
		time, cell int
		want       rgb
	}{
		{byPriority, 0, 0, theme.Priority[0]},
		{byPriority, 1, 0, theme.Floor["."].Color},
		{byPriority, 1, 1, theme.Priority[0]},
		{byPriority, 4, 12, theme.Priority[0]},
		{byFailure, 3, 12, theme.Failed},
		{byFailure, 4, 12, theme.Quiet},
		{byStall, 3, 12, theme.Stall[2].Color},
		{plain, 6, 14, theme.Robot},
		{plain, 6, 6, theme.Floor["@"].Color},
	} {
		o := Options{Color: c.by, Scale: 20, Speed: gifRate}
		pictures := frames(t, o, crossing(), crossing())
		at := newFilm([]*scene{cut(crossing(), 0, 6), cut(crossing(), 0, 6)}, o).corner(1, mapf.Cell(c.cell))
		if got := pictures[c.time].At(at.X+10, at.Y+10); len(pictures) != 7 || got != color.RGBAModel.Convert(c.want) {
			t.Errorf("%+v: colour %v, in %d frames", c, got, len(pictures))
		}
	}
}

func TestGIFKeepsItsSpeedByAddingOrSkippingFrames(t *testing.T) {
	for speed, want := range map[int]int{5: 25, 10: 13, 20: 7, 80: 3} {
		if got := len(frames(t, Options{Speed: speed}, crossing())); got != want {
			t.Errorf("speed %d: %d frames, want %d", speed, got, want)
		}
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	crash := crossing()
	crash.Trace.Paths[2] = crash.Trace.Paths[1]
	for _, c := range []struct {
		cause string
		o     Options
		runs  []Run
	}{
		{"one or two traces", Options{}, nil},
		{"crossing: time 0: robots 1 and 2 share", Options{}, []Run{crash}},
		{"from is 7", Options{From: 7}, []Run{crossing()}},
		{"to is 2", Options{From: 3, To: 2}, []Run{crossing()}},
		{`unknown color "red"`, Options{Color: "red"}, []Run{crossing()}},
		{"speed is -1", Options{Speed: -1}, []Run{crossing()}},
	} {
		for _, write := range []func(io.Writer, Options, ...Run) error{WriteHTML, WriteGIF} {
			if err := write(io.Discard, c.o, c.runs...); !bad.IsInput(err) || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("got %v, want %q", err, c.cause)
			}
		}
	}
	err := WriteGIF(io.Discard, Options{Scale: 256}, simulate(t, "amazon", 1, 100, nil))
	if !bad.IsInput(err) || !strings.Contains(err.Error(), "over the limit") {
		t.Errorf("a huge GIF: %v", err)
	}
}

// Whatever trace keeps the rules can be shown.
func FuzzReplay(f *testing.F) {
	seed, _ := json.Marshal(crossing().Trace)
	f.Add(seed, 0, 0)
	f.Add(seed, 6, 6)
	f.Fuzz(func(t *testing.T, file []byte, from, to int) {
		trace, err := format.ParseTrace("fuzz", file)
		if err != nil {
			return
		}
		for _, write := range []func(io.Writer, Options, ...Run) error{WriteHTML, WriteGIF} {
			err := write(io.Discard, Options{From: from, To: to, Scale: 2, Speed: 50}, Run{Name: "fuzz", Trace: trace})
			if err != nil && !bad.IsInput(err) {
				t.Fatal(err)
			}
		}
	})
}
