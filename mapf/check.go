package mapf

import "fmt"

// Checker holds steps to the rules of movement. It reuses its memory, so one
// goroutine uses it at a time.
type Checker struct {
	grid     *Grid
	holder   []int32 // for each cell, 1 + the robot on it; all zero between calls
	from, to []Cell
}

// NewChecker returns a checker for moves on g.
func NewChecker(g *Grid) *Checker {
	return &Checker{grid: g, holder: make([]int32, g.Size())}
}

// Step checks the step that takes each robot i from from[i] to to[i], arriving at
// time t. The error names the robots, the cell and the time.
func (c *Checker) Step(from, to []Cell, t int) error {
	if f := c.step(from, to); f.kind != legal {
		return f.describe(c.grid, from, to, t)
	}
	return nil
}

// Legal reports whether the first steps of some paths obey the rules. A robot waits where its path ends.
func (c *Checker) Legal(paths []Path, steps int) bool {
	c.from, c.to = c.from[:0], c.to[:0]
	for _, path := range paths {
		c.from = append(c.from, path[0])
		c.to = append(c.to, path[0])
	}
	for t := 1; t <= steps; t++ {
		for i, path := range paths {
			c.from[i], c.to[i] = c.to[i], At(path, t)
		}
		if c.step(c.from, c.to).kind != legal {
			return false
		}
	}
	return true
}

type faultKind int

const (
	legal faultKind = iota
	offMap
	jump
	shared
	swapped
)

// fault is the first way in which a step breaks the rules. Unlike an error it costs no allocation.
type fault struct {
	kind         faultKind
	robot, other int
}

func (c *Checker) step(from, to []Cell) fault {
	for i, cell := range to {
		if !c.grid.Free(cell) {
			return fault{kind: offMap, robot: i}
		}
		if !c.grid.Free(from[i]) || !c.grid.CanMove(from[i], cell) {
			return fault{kind: jump, robot: i}
		}
	}
	f := c.collision(from, to)
	for _, cell := range to {
		c.holder[cell] = 0
	}
	return f
}

// collision looks for two robots that share a cell or swap cells. It leaves the robots in c.holder.
func (c *Checker) collision(from, to []Cell) fault {
	for i, cell := range to {
		if other := int(c.holder[cell]) - 1; other >= 0 {
			return fault{kind: shared, robot: other, other: i}
		}
		c.holder[cell] = int32(i + 1)
	}
	for i, cell := range from {
		if other := int(c.holder[cell]) - 1; other > i && from[other] == to[i] {
			return fault{kind: swapped, robot: i, other: other}
		}
	}
	return fault{}
}

func (f fault) describe(g *Grid, from, to []Cell, t int) error {
	here, there := g.Name(from[f.robot]), g.Name(to[f.robot])
	switch f.kind {
	case offMap:
		return fmt.Errorf("time %d: robot %d is on %s, which is not free", t, f.robot, there)
	case jump:
		return fmt.Errorf("time %d: robot %d cannot move from %s to %s", t, f.robot, here, there)
	case shared:
		return fmt.Errorf("time %d: robots %d and %d share %s", t, f.robot, f.other, there)
	}
	return fmt.Errorf("time %d: robots %d and %d swap %s and %s", t, f.robot, f.other, here, there)
}
