package replay

import (
	"image"
	"image/color"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// turningRound has a robot make a half turn, and then drive left to its goal.
func turningRound() Run {
	t := mapf.NewTrace(mapf.MustGrid("e.. ..."))
	t.Paths = []mapf.Path{{1, 1, 1, 0}}
	t.Facings = []mapf.Facings{{mapf.Right, mapf.Down, mapf.Left, mapf.Left}}
	t.Tasks = []mapf.Task{{Cell: 0, Finished: new(3)}}
	return Run{Name: "turning", Trace: t}
}

func TestATurnIsNoStall(t *testing.T) {
	if steps := cut(turningRound(), 0, 3).stalled(0, 2, 10); steps != 0 {
		t.Errorf("it has stalled for %d steps", steps)
	}
}

func TestGIFShowsFacings(t *testing.T) {
	o := Options{Scale: 24, Color: plain}
	pictures := frames(t, o, turningRound())
	f := newFilm([]*scene{cut(turningRound(), 0, 3)}, o)
	marked := func(picture *image.RGBA, cell mapf.Cell, offset int) bool {
		at := f.corner(0, cell).Add(image.Pt(12+offset, 12))
		return picture.At(at.X, at.Y) == color.RGBAModel.Convert(theme.Ink)
	}
	first, last := pictures[0], pictures[len(pictures)-1]
	if !marked(first, 1, 5) || marked(first, 1, -5) || marked(last, 0, 5) || !marked(last, 0, -5) {
		t.Error("the robot does not face right at first, and left at last")
	}
}

func facings(v viewer) {
	marked := func(cell int, offset float64) bool { return v.spot(cell, offset).Color != uint32(theme.Robot) }
	v.show(Options{Color: plain}, turningRound())
	if !marked(1, 0.25) || marked(1, -0.25) {
		v.t.Error("the robot does not face right at first")
	}
	v.press(kb.End)
	if marked(0, 0.25) || !marked(0, -0.25) {
		v.t.Error("the robot does not face left at last")
	}
	v.press("n")
	v.reads(".about", "facing left")
}
