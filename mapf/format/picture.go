package format

import (
	"bytes"
	"fmt"
	"image"
	"image/png"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file turns a picture of a floor into cells.

const (
	pngSignature  = "\x89PNG"
	jpegSignature = "\xff\xd8\xff"
)

// maxPlainSide is the longest side of a picture whose pixels are taken for cells unasked.
const maxPlainSide = 256

func isPicture(data []byte) bool {
	return bytes.HasPrefix(data, []byte(pngSignature)) || pgmHeader.Match(data[:min(len(data), maxPGMHeader)])
}

func decodePicture(f text.File, data []byte) (image.Image, error) {
	if !bytes.HasPrefix(data, []byte(pngSignature)) {
		return decodePGM(f, data)
	}
	size, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, f.Errorf(0, "the picture is damaged: %w", err)
	}
	if err := checkPixels(f, size.Width, size.Height); err != nil {
		return nil, err
	}
	pixels := memory.Part{Bytes: 10 * float64(size.Width*size.Height), Use: "the picture", Lower: "its size"}
	if err := memory.Check(pixels); err != nil {
		return nil, err
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, f.Errorf(0, "the picture is damaged: %w", err)
	}
	return picture, nil
}

func checkPixels(f text.File, width, height int) error {
	if width < 1 || height < 1 || width > limit.Pixels/height {
		return f.Errorf(0, "the picture has %d by %d pixels, but must have from 1 to %d", width, height, limit.Pixels)
	}
	return nil
}

// floorPlan says of each pixel whether a robot must keep off it.
type floorPlan struct {
	width, height int
	blocked       []bool
}

// newFloorPlan judges each pixel by its darkness, from 0 for white to 1 for black. Behind the picture lies white.
func newFloorPlan(picture image.Image, blocks func(darkness float64) bool) floorPlan {
	const full = 0xffff
	p := floorPlan{width: picture.Bounds().Dx(), height: picture.Bounds().Dy()}
	p.blocked = make([]bool, p.width*p.height)
	for i := range p.blocked {
		red, green, blue, alpha := picture.At(i%p.width, i/p.width).RGBA() // each colour is already times alpha
		darkness := (float64(alpha) - float64(red+green+blue)/3) / full
		p.blocked[i] = blocks(darkness)
	}
	return p
}

// parsePicture reads a plain floor plan, whose dark pixels are obstacles.
func parsePicture(f text.File, data []byte, cellSize float64) (*Map, error) {
	if size, err := png.DecodeConfig(bytes.NewReader(data)); err == nil && cellSize >= 1 {
		rows, cols := float64(size.Height)/cellSize, float64(size.Width)/cellSize
		if err := memory.CheckMap(int(rows), int(cols)); err != nil { // a large picture takes seconds to decode
			return nil, err
		}
	}
	picture, err := decodePicture(f, data)
	if err != nil {
		return nil, err
	}
	plan := newFloorPlan(picture, func(darkness float64) bool { return darkness > 0.5 })
	if cellSize == 0 {
		if err := plan.checkPixelsAreCells(f); err != nil {
			return nil, err
		}
		cellSize = 1
	}
	return plan.cells(f, cellSize, fmt.Sprintf("picture with cells of %v px, in which dark is an obstacle", cellSize))
}

func (p floorPlan) checkPixelsAreCells(f text.File) error {
	const open = "the picture has %d by %d pixels, and does not say how many make a cell: "
	side := p.squareSide()
	switch {
	case max(p.width, p.height)/side > maxPlainSide: // squares so small are more likely the width of a line
		return f.Errorf(0, open+"give --cell-size, the pixels that one robot needs", p.width, p.height)
	case side > 1:
		return f.Errorf(0, open+"it is drawn in squares of %d, so try --cell-size %[3]d", p.width, p.height, side)
	}
	return nil
}

// squareSide returns the side of the largest squares of one colour that tile the plan.
func (p floorPlan) squareSide() int {
	side := gcd(p.width, p.height)
	for i, blocked := range p.blocked {
		x, y := i%p.width, i/p.width
		if x > 0 && blocked != p.blocked[i-1] {
			side = gcd(side, x)
		}
		if y > 0 && blocked != p.blocked[i-p.width] {
			side = gcd(side, y)
		}
	}
	return side
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// cells cuts the plan into squares with so many pixels on a side, from the top left, and drops what is left over.
// One blocked pixel blocks the cell in which its centre lies, so that no thin wall is lost.
func (p floorPlan) cells(f text.File, side float64, format string) (*Map, error) {
	const rounding = 1e-6 // of a quotient such as 0.3 / 0.05
	if side < 1-rounding {
		return nil, f.Errorf(0, "a cell would be smaller than a pixel: raise --cell-size")
	}
	rows, cols := int(float64(p.height)/side+rounding), int(float64(p.width)/side+rounding)
	switch {
	case rows == 0 || cols == 0:
		return nil, f.Errorf(0, "a cell would be larger than the picture: lower --cell-size")
	case rows*cols > limit.Cells:
		return nil, f.Errorf(0, "the map would have more than the limit of %d cells: raise --cell-size", limit.Cells)
	}
	roles := bytes.Repeat([]byte{byte(mapf.Travel)}, rows*cols)
	for i, blocked := range p.blocked {
		row, col := int((float64(i/p.width)+0.5)/side), int((float64(i%p.width)+0.5)/side)
		if blocked && row < rows && col < cols {
			roles[row*cols+col] = byte(mapf.Blocked)
		}
	}
	return newMap(format, roles, cols)
}
