package mapf

import (
	"fmt"
	"strings"
)

// StartFacing is the way that every robot faces at the start of a run with turning:
// east, as in the League of Robot Runners.
const StartFacing = Right

// Clockwise returns the direction a quarter turn to the right of d.
func (d Direction) Clockwise() Direction { return (d + 1) % 4 }

// Counterclockwise returns the direction a quarter turn to the left of d.
func (d Direction) Counterclockwise() Direction { return (d + 3) % 4 }

// TurnsTo returns the fewest quarter turns from d to another direction.
func (d Direction) TurnsTo(other Direction) int { return [4]int{0, 1, 2, 1}[(other-d)%4] }

// Towards returns the facing after one step of turning from d to another direction. A half turn goes clockwise.
func (d Direction) Towards(other Direction) Direction {
	if other == d.Opposite() {
		return d.Clockwise()
	}
	return other
}

// FacingAt returns the facing of a robot that follows some facings and then keeps the last.
func FacingAt(facings []Direction, t int) Direction { return facings[min(t, len(facings)-1)] }

// CheckTurn returns an error unless a robot that has to turn can go from one cell and facing to
// another in the step that ends at time t. Whether the map allows the move is for a Checker to say.
func (g *Grid) CheckTurn(robot int, from, to Cell, before, after Direction, t int) error {
	switch {
	case after > Left:
		return fmt.Errorf("time %d: robot %d has the facing %d, which is not from 0 to 3", t, robot, after)
	case from == to && before.TurnsTo(after) > 1:
		return fmt.Errorf("time %d: robot %d makes a half turn in one step on %s", t, robot, g.Name(from))
	case from != to && (before != after || g.Direction(from, to) != before):
		return fmt.Errorf("time %d: robot %d moves from %s to %s without facing that way before and after",
			t, robot, g.Name(from), g.Name(to))
	}
	return nil
}

// Facings holds a robot's facing at each time, from 0. As text it has one of the letters URDL for each.
type Facings []Direction

const facingLetters = "URDL"

// MarshalText implements encoding.TextMarshaler.
func (f Facings) MarshalText() ([]byte, error) {
	text := make([]byte, len(f))
	for t, facing := range f {
		if facing > Left {
			return nil, fmt.Errorf("the facing %d is not from 0 to 3", facing)
		}
		text[t] = facingLetters[facing]
	}
	return text, nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (f *Facings) UnmarshalText(text []byte) error {
	*f = make(Facings, len(text))
	for t, letter := range text {
		facing := strings.IndexByte(facingLetters, letter)
		if facing < 0 {
			return fmt.Errorf("a facing is one of the letters %s, not %q", facingLetters, letter)
		}
		(*f)[t] = Direction(facing)
	}
	return nil
}
