package replay

import (
	"cmp"
	"image"
	"image/gif"
	"io"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
)

const (
	gifSteps = 100 // unless Options.To is set
	gifRate  = 20  // the most frames a second; viewers slow faster ones down
)

// WriteGIF writes an animation of one run, or of two side by side.
func WriteGIF(w io.Writer, o Options, runs ...Run) error {
	if slices.ContainsFunc(runs, func(r Run) bool { return r.Guide != nil }) {
		return bad.Input("a GIF cannot show a guide: write a page, or draw it with rlrhpp guide --picture")
	}
	o.To = cmp.Or(o.To, o.From+gifSteps)
	scenes, err := newScenes(runs, &o)
	if err != nil {
		return err
	}
	f := newFilm(scenes, o)
	pace := newPace(o, f.scale)
	if err := checkGIFSize(pace.frames, f.size); err != nil {
		return err
	}

	backdrop := f.backdrop()
	var out gif.GIF
	var before []uint8
	for i := range pace.frames {
		frame := backdrop.clone()
		f.draw(frame, pace.moment(i))
		now := slices.Clone(frame.Pix)
		for pixel := range before { // only what changed is stored
			if before[pixel] == now[pixel] {
				frame.Pix[pixel] = transparent
			}
		}
		before = now
		out.Image = append(out.Image, frame.Paletted)
		out.Delay = append(out.Delay, pace.delay)
		out.Disposal = append(out.Disposal, gif.DisposalNone)
	}
	for _, frame := range out.Image { // the palette is complete only now
		frame.Palette = backdrop.palette.colors
	}
	out.Config = image.Config{ColorModel: backdrop.palette.colors, Width: f.size.X, Height: f.size.Y}
	return gif.EncodeAll(w, &out)
}

func checkGIFSize(frames int, size image.Point) error {
	if max(size.X, size.Y) > limit.ReplaySide || frames > limit.GIFPixels/(size.X*size.Y) {
		return bad.Input("a GIF of %d frames of %dx%d pixels is over the limit of %d pixels, or %d on a side: "+
			"lower --scale or --to", frames, size.X, size.Y, limit.GIFPixels, limit.ReplaySide)
	}
	return nil
}

// pace says when the frames of a GIF are taken. A slow film cuts each step into
// several ticks, and a fast one skips some.
type pace struct {
	ticksPerStep, ticksPerFrame int
	lastTick                    int
	frames                      int
	delay                       int // between frames, in hundredths of a second
}

func newPace(o Options, scale int) pace {
	var p pace
	p.ticksPerStep = min(max(gifRate/o.Speed, 1), max(scale/2, 1), 4) // a tick moves a robot two pixels or more
	p.ticksPerFrame = divideUp(o.Speed, gifRate)
	p.lastTick = (o.To - o.From) * p.ticksPerStep
	p.frames = divideUp(p.lastTick, p.ticksPerFrame) + 1
	ticksPerSecond := o.Speed * p.ticksPerStep
	p.delay = (100*p.ticksPerFrame + ticksPerSecond/2) / ticksPerSecond // rounded
	return p
}

func divideUp(a, b int) int { return (a + b - 1) / b }

// moment is so many parts of a whole step after a time.
type moment struct{ time, parts, whole int }

func (p pace) moment(frame int) moment {
	tick := min(frame*p.ticksPerFrame, p.lastTick)
	return moment{time: tick / p.ticksPerStep, parts: tick % p.ticksPerStep, whole: p.ticksPerStep}
}
