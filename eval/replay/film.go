package replay

import (
	"cmp"
	"fmt"
	"image"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Lengths, in pixels.
const (
	gifWidth  = 720 // of the maps together, unless Options.Scale is set
	gap       = 8   // round a map
	textLine  = 18  // the height of a line of text
	leastWide = 330 // of a panel, so that its text fits
	keySize   = 12  // of a robot in the legend
)

// film is the layout of a GIF: for each scene a name, a map and a count, and below them a legend.
type film struct {
	Options
	scenes        []*scene
	scale         int               // the pixels along a cell
	panels        []image.Rectangle // where each map goes; the text may be wider than the map
	size          image.Point
	disc, diamond sprite
}

func newFilm(scenes []*scene, o Options) *film {
	rows, cols := 0, 0
	for _, s := range scenes {
		rows = max(rows, s.grid.Rows())
		cols += s.grid.Cols()
	}
	fitted := min(max(gifWidth/max(rows, cols), 1), 32)
	scale := cmp.Or(o.Scale, fitted)
	f := &film{
		Options: o,
		scenes:  scenes,
		scale:   scale,
		disc:    newSprite(scale, disc),
		diamond: newSprite(scale, diamond),
	}
	left, top := gap, textLine+gap/2
	for _, s := range scenes {
		width := max(s.grid.Cols()*scale, leastWide)
		f.panels = append(f.panels, image.Rect(left, top, left+width, top+rows*scale))
		left += width + gap
	}
	f.size = image.Pt(left, rows*scale+3*textLine+2*gap)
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
	square := image.Rect(0, 0, f.scale, f.scale)
	for i, s := range f.scenes {
		panel := f.panels[i]
		c.write(image.Pt(panel.Min.X, panel.Min.Y-textLine), panel.Dx(), s.name)
		for cell := range mapf.Cell(s.grid.Size()) {
			floor := theme.Floor[string(s.grid.Role(cell))]
			c.fill(square.Add(f.corner(i, cell)), floor.Color)
		}
	}
	f.drawLegend(c)
	return c
}

func (f *film) drawLegend(c canvas) {
	at := image.Pt(gap, f.size.Y-textLine-gap/2)
	label := func(text string) { at.X += c.write(at, f.size.X, text) + 6 }
	mark := func(outline shape, fill rgb) {
		c.stamp(at.Add(image.Pt(0, 3)), newSprite(keySize, outline), fill)
		at.X += keySize + 2
	}
	switch f.Color {
	case byPriority:
		label("priority: low")
		for _, fill := range slices.Backward(theme.Priority) {
			mark(disc, fill)
		}
		at.X += 4
		label("high")
	case byStall:
		label("stalled:")
		for _, level := range theme.Stall[1:] {
			mark(disc, level.Color)
			label(level.Label)
		}
	case byFailure:
		mark(diamond, theme.Failed)
		at.X += 4
		label("found no path")
	}
}

// draw adds the robots and the count of tasks at a moment.
func (f *film) draw(c canvas, at moment) {
	for i, s := range f.scenes {
		now := min(at.time, s.steps)
		fills := s.fills(f.Color, now)
		for robot, path := range s.paths {
			from, to := f.corner(i, path[now]), f.corner(i, mapf.At(path, now+1))
			moved := to.Sub(from).Mul(at.parts).Div(at.whole)
			figure := f.disc
			if fills[robot] == theme.Failed {
				figure = f.diamond
			}
			c.stamp(from.Add(moved), figure, fills[robot])
			if s.facings != nil && f.scale >= leastOutlined {
				c.fill(f.nose(s.facings[robot][now]).Add(from.Add(moved)), theme.Ink)
			}
		}
		panel := f.panels[i]
		count := fmt.Sprintf("step %-5d tasks %d", f.From+now, s.done[now])
		c.write(image.Pt(panel.Min.X, panel.Max.Y+gap/2), panel.Dx(), count)
	}
}

// nose returns the mark that shows a robot's facing, within its cell: a bar from its centre to its rim.
func (f *film) nose(facing mapf.Direction) image.Rectangle {
	half, width := f.scale/2, max(f.scale/12, 1)
	ahead := [4]image.Point{mapf.Up: {0, -1}, mapf.Right: {1, 0}, mapf.Down: {0, 1}, mapf.Left: {-1, 0}}[facing]
	centre := image.Rect(half-width, half-width, f.scale-half+width, f.scale-half+width)
	return centre.Union(centre.Add(ahead.Mul(3*f.scale/8 - width)))
}

// fills returns the colour of each robot at a time.
func (s *scene) fills(by string, time int) []rgb {
	fills := slices.Repeat([]rgb{theme.Quiet}, len(s.paths))
	plan := s.plan(time)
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
		longest := theme.Stall[len(theme.Stall)-1].Least
		for robot := range fills {
			fills[robot] = stallColor(s.stalled(robot, time, longest))
		}
	default:
		return slices.Repeat([]rgb{theme.Robot}, len(s.paths))
	}
	return fills
}

func stallColor(steps int) (fill rgb) {
	for _, level := range theme.Stall {
		if steps >= level.Least {
			fill = level.Color
		}
	}
	return fill
}
