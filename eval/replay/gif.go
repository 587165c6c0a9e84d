package replay

import (
	"cmp"
	"fmt"
	"image"
	"image/gif"
	"io"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	gifSteps  = 100 // unless Options.To is set
	gifWidth  = 720 // of the maps together, unless Options.Scale is set
	gifRate   = 20  // the most frames a second; viewers slow faster ones down
	gap       = 8   // pixels round a map
	textLine  = 18  // pixels for a line of text
	leastWide = 330 // pixels, so that the text fits
)

// WriteGIF writes an animation of one run, or of two side by side.
func WriteGIF(w io.Writer, o Options, runs ...Run) error {
	o.To = cmp.Or(o.To, o.From+gifSteps)
	scenes, err := stage(runs, &o)
	if err != nil {
		return err
	}
	f := newFilm(scenes, o)
	// A slow film has frames between the steps, and a fast one skips steps.
	between, skip := min(max(gifRate/o.Speed, 1), max(f.scale/2, 1), 4), (o.Speed+gifRate-1)/gifRate
	last := (o.To - o.From) * between
	frames := (last+skip-1)/skip + 1
	if size := f.size; max(size.X, size.Y) > limit.ReplaySide || frames > limit.GIFPixels/(size.X*size.Y) {
		return bad.Input("a GIF of %d frames of %dx%d pixels is over the limit of %d pixels, or %d on a side: lower --scale or --to", frames, size.X, size.Y, limit.GIFPixels, limit.ReplaySide)
	}

	backdrop, delay := f.backdrop(), (100*skip+o.Speed*between/2)/(o.Speed*between)
	var out gif.GIF
	var before []uint8
	for i := range frames {
		at := min(i*skip, last)
		c := backdrop.clone()
		f.draw(c, at/between, at%between, between)
		now := slices.Clone(c.Pix)
		for p := range before { // only what changed is stored
			if before[p] == now[p] {
				c.Pix[p] = transparent
			}
		}
		before = now
		out.Image, out.Delay, out.Disposal = append(out.Image, c.Paletted), append(out.Delay, delay), append(out.Disposal, gif.DisposalNone)
	}
	for _, frame := range out.Image {
		frame.Palette = backdrop.palette.colors
	}
	out.Config = image.Config{ColorModel: backdrop.palette.colors, Width: f.size.X, Height: f.size.Y}
	return gif.EncodeAll(w, &out)
}

// film is the layout of a GIF: for each scene a name, a map and a count, and below them a legend.
type film struct {
	Options
	scenes        []*scene
	scale         int
	panels        []image.Rectangle // where each map goes; the text may be wider than the map
	size          image.Point
	disc, diamond sprite
}

func newFilm(scenes []*scene, o Options) *film {
	rows, cols := 0, 0
	for _, s := range scenes {
		rows, cols = max(rows, s.grid.Rows()), cols+s.grid.Cols()
	}
	f := &film{Options: o, scenes: scenes, scale: cmp.Or(o.Scale, min(max(gifWidth/max(rows, cols), 1), 32))}
	f.size = image.Pt(gap, rows*f.scale+3*textLine+2*gap)
	for _, s := range scenes {
		panel := image.Rect(0, 0, max(s.grid.Cols()*f.scale, leastWide), rows*f.scale).Add(image.Pt(f.size.X, textLine+gap/2))
		f.panels, f.size.X = append(f.panels, panel), panel.Max.X+gap
	}
	f.disc, f.diamond = newSprite(f.scale, false), newSprite(f.scale, true)
	return f
}

// corner returns the top left pixel of a cell of scene i.
func (f *film) corner(i int, c mapf.Cell) image.Point {
	row, col := f.scenes[i].grid.Place(c)
	return f.panels[i].Min.Add(image.Pt(col, row).Mul(f.scale))
}

// backdrop draws what does not move.
func (f *film) backdrop() canvas {
	c := newCanvas(f.size)
	for i, s := range f.scenes {
		panel := f.panels[i]
		c.write(image.Pt(panel.Min.X, panel.Min.Y-textLine), panel.Dx(), s.name)
		for cell := range mapf.Cell(s.grid.Size()) {
			at := f.corner(i, cell)
			c.fill(image.Rectangle{at, at.Add(image.Pt(f.scale, f.scale))}, theme.Floor[string(s.grid.Role(cell))].Color)
		}
	}
	at, key := image.Pt(gap, f.size.Y-textLine-gap/2), 12
	label := func(text string) { at.X += c.write(at, f.size.X, text) + 6 }
	mark := func(fill rgb, failed bool) {
		c.stamp(at.Add(image.Pt(0, 3)), newSprite(key, failed), fill)
		at.X += key + 2
	}
	switch f.Color {
	case byPriority:
		label("priority: low")
		for _, fill := range slices.Backward(theme.Priority) {
			mark(fill, false)
		}
		at.X += 4
		label("high")
	case byStall:
		label("stalled:")
		for _, s := range theme.Stall[1:] {
			mark(s.Color, false)
			label(s.Label)
		}
	case byFailure:
		mark(theme.Failed, true)
		at.X += 4
		label("found no path")
	}
	return c
}

// draw adds the robots at so many parts of a whole step after a time.
func (f *film) draw(c canvas, time, parts, whole int) {
	for i, s := range f.scenes {
		now := min(time, s.steps)
		fills := s.fills(f.Color, now)
		for robot, path := range s.paths {
			from, to, shape := f.corner(i, path[now]), f.corner(i, mapf.At(path, now+1)), f.disc
			if fills[robot] == theme.Failed {
				shape = f.diamond
			}
			c.stamp(from.Add(to.Sub(from).Mul(parts).Div(whole)), shape, fills[robot])
		}
		panel := f.panels[i]
		c.write(image.Pt(panel.Min.X, panel.Max.Y+gap/2), panel.Dx(), fmt.Sprintf("step %-5d tasks %d", f.From+now, s.done[now]))
	}
}

// fills returns the colour of each robot at a time.
func (s *scene) fills(by string, time int) []rgb {
	fills, plan := slices.Repeat([]rgb{theme.Quiet}, len(s.paths)), s.plan(time)
	switch by {
	case byPriority:
		for rank, robot := range plan.Order {
			fills[robot] = theme.Priority[rank*len(theme.Priority)/len(plan.Order)]
		}
	case byFailure:
		for _, robot := range plan.Failed {
			fills[robot] = theme.Failed
		}
	case byStall:
		for robot := range fills {
			steps := s.stalled(robot, time, theme.Stall[len(theme.Stall)-1].Least)
			for _, level := range theme.Stall {
				if steps >= level.Least {
					fills[robot] = level.Color
				}
			}
		}
	default:
		return slices.Repeat([]rgb{theme.Robot}, len(s.paths))
	}
	return fills
}
