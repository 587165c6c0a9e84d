package moves

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const maxRadius = 64

// View says what each robot sees: a square patch around it, with one or more planes for each channel.
type View struct {
	Radius   int      `yaml:"radius" help:"the cells that a robot sees in each direction"`
	Channels []string `yaml:"channels" help:"what it sees of them (see docs/moves.md)"`
}

// DefaultView returns POGEMA's patch, followed by the goals of others, the robot's way and the guide.
// Robots that have to turn also see how each faces.
func DefaultView(turning bool) View {
	view := View{Radius: 5, Channels: []string{"obstacles", "robots", "goal", "goals", "way", "guide"}}
	if turning {
		view.Channels = append(view.Channels, "facings")
	}
	return view
}

// Validate returns an error that names the first bad setting.
func (v View) Validate() error {
	for i, name := range v.Channels {
		if err := bad.Key("channel", name, channels); err != nil {
			return err
		}
		if slices.Contains(v.Channels[:i], name) {
			return bad.Input("the channel %s is listed twice", name)
		}
	}
	return limit.Range("radius", v.Radius, 1, maxRadius)
}

// Side returns the number of rows, and of columns, in a patch.
func (v View) Side() int { return 2*v.Radius + 1 }

// Units returns, for each plane of a valid view, the byte that stands for 1.
func (v View) Units() (units []uint8) {
	for _, name := range v.Channels {
		units = append(units, slices.Repeat([]uint8{channels[name].unit}, channels[name].planes)...)
	}
	return units
}

// Size returns the bytes of one robot's patch.
func (v View) Size() int { return len(v.Units()) * v.Side() * v.Side() }

// An Observer cuts the robots' patches. It reuses its memory, so one goroutine uses it at a time.
//
// What looks the same to every robot is drawn once on a sheet: a picture of the whole
// map, with a margin of the radius. A patch is then a few rows copied from there.
type Observer struct {
	grid         *mapf.Grid
	radius, side int
	stride       int // the length of a sheet's rows
	layers       []layer

	drawn   bool        // whether the fixed sheets are drawn
	guide   *mapf.Guide // the one that they show
	robotOn []int32     // on a sheet: 1 + the robot on each cell
	corners []int       // for each robot, where its patch begins on a sheet
	way     mapf.Path
	traffic traffic
}

// layer is a channel with its sheets, if it has any.
type layer struct {
	channel
	sheets [][]uint8
}

// NewObserver returns an observer for problems on a grid.
func NewObserver(g *mapf.Grid, view View) (*Observer, error) {
	if err := view.Validate(); err != nil {
		return nil, err
	}
	o := &Observer{grid: g, radius: view.Radius, side: view.Side(), stride: g.Cols() + 2*view.Radius}
	sheetSize := (g.Rows()+2*view.Radius)*o.stride + len(block{}) // the last block may jut out
	o.robotOn = make([]int32, sheetSize)
	for _, name := range view.Channels {
		l := layer{channel: channels[name]}
		if l.drawSheets != nil {
			l.sheets = slices.Collect(slices.Chunk(make([]uint8, l.planes*sheetSize), sheetSize))
		}
		o.layers = append(o.layers, l)
	}
	return o, nil
}

// Observe writes a patch of View.Size bytes for each robot, as [robots, planes, rows, columns].
func (o *Observer) Observe(p *mapf.Problem, patches []uint8) {
	o.corners = o.corners[:0]
	for i := range p.Routes {
		spot := o.spot(p.Routes[i].Start)
		o.corners = append(o.corners, spot-o.radius*o.stride-o.radius)
		o.robotOn[spot] = int32(i + 1)
	}
	o.drawSheets(p)
	area := o.side * o.side
	for i, corner := range o.corners {
		for k := range o.layers {
			l := &o.layers[k]
			if l.drawPatch != nil {
				clear(patches[:area])
				l.drawPatch(o, p, i, patches[:area])
				patches = patches[area:]
			}
			for _, sheet := range l.sheets {
				o.cut(patches, sheet[corner:])
				patches = patches[area:]
			}
		}
	}
	for i := range o.corners {
		o.robotOn[o.robotSpot(i)] = 0
	}
}

func (o *Observer) drawSheets(p *mapf.Problem) {
	stale := !o.drawn || o.guide != p.Guide
	o.drawn, o.guide = true, p.Guide
	for _, l := range o.layers {
		if l.drawSheets == nil || l.fixed && !stale {
			continue
		}
		for _, sheet := range l.sheets {
			clear(sheet)
		}
		l.drawSheets(o, p, l.sheets)
	}
}

// block is what the processor copies with one instruction, where copy would make a call.
type block = [16]uint8

// cut fills the next plane of some patches from the part of a sheet that begins at its corner.
func (o *Observer) cut(patches, sheet []uint8) {
	side, stride, area := o.side, o.stride, o.side*o.side
	to, from := 0, 0
	if side <= len(block{}) {
		// The next row, or the next plane, overwrites what a block holds beyond its own.
		for end := min(area, len(patches)-len(block{})); to < end; {
			*(*block)(patches[to : to+len(block{})]) = block(sheet[from : from+len(block{})])
			to, from = to+side, from+stride
		}
	}
	for ; to < area; to, from = to+side, from+stride {
		copy(patches[to:to+side], sheet[from:])
	}
}

// spot returns the place of a cell on a sheet.
func (o *Observer) spot(c mapf.Cell) int {
	row, col := o.grid.Place(c)
	return (row+o.radius)*o.stride + col + o.radius
}

// robotSpot returns the place of a robot on a sheet.
func (o *Observer) robotSpot(robot int) int { return o.corners[robot] + o.radius*o.stride + o.radius }

// within returns the place of a cell in the patch around another. For a cell
// out of sight it returns the nearest place on the patch's edge, and false.
func (o *Observer) within(centre, c mapf.Cell) (place int, seen bool) {
	centreRow, centreCol := o.grid.Place(centre)
	row, col := o.grid.Place(c)
	row += o.radius - centreRow
	col += o.radius - centreCol
	nearRow, nearCol := min(max(row, 0), o.side-1), min(max(col, 0), o.side-1)
	return nearRow*o.side + nearCol, nearRow == row && nearCol == col
}
