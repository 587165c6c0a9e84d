package replay

import (
	"image"
	"math"
)

const (
	shades        = 3 // the levels in which a pixel is covered; few keep the palette small
	leastOutlined = 6 // pixels: a smaller robot has no room for an outline
)

// sprite says for each pixel of a square how much of it a robot's outline and its inside cover.
type sprite struct {
	size            int
	outline, inside []int
}

// A shape returns how deep inside it a point lies, given the point's distances from
// the centre of a square and half the square's side. All are in pixels.
type shape func(dx, dy, half float64) float64

func disc(dx, dy, half float64) float64 {
	radius := max(0.78*half, min(half-0.3, 4)) // a large robot clears one that it follows round a corner
	return radius - math.Hypot(dx, dy)
}

func diamond(dx, dy, half float64) float64 { return (1.15*half - dx - dy) / math.Sqrt2 }

func newSprite(size int, depthAt shape) sprite {
	s := sprite{size: size}
	half := float64(size) / 2
	cover := func(depth float64) int { return int(math.Round(min(max(depth+0.5, 0), 1) * shades)) }
	for y := range size {
		for x := range size {
			depth := depthAt(math.Abs(float64(x)+0.5-half), math.Abs(float64(y)+0.5-half), half)
			outline, inside := cover(depth), cover(depth-1)
			if size < leastOutlined {
				outline, inside = shades, shades
			}
			s.outline = append(s.outline, outline)
			s.inside = append(s.inside, inside)
		}
	}
	return s
}

// stamp draws a robot from its top left corner.
func (c canvas) stamp(at image.Point, s sprite, fill rgb) {
	if s.size < leastOutlined && fill == theme.Quiet { // without an outline it would vanish
		fill = theme.Robot
	}
	for i, outline := range s.outline {
		if outline == 0 {
			continue
		}
		x, y := at.X+i%s.size, at.Y+i/s.size
		below, _ := c.palette.colors[c.ColorIndexAt(x, y)].(rgb)
		robot := theme.Ink.mix(fill, s.inside[i], shades)
		c.SetColorIndex(x, y, c.palette.index(below.mix(robot, outline, shades)))
	}
}
