package chart

import "io"

// LearningCurve writes an SVG of validation TPA (Y, with Err if it is known)
// against the iteration (X), with a level line at the TPA of random orders. The
// points are in order of iteration. If random is NaN there is no such line.
func LearningCurve(w io.Writer, title string, validation []Point, random float64) error {
	last := 1.0
	if n := len(validation); n > 0 {
		last = max(last, validation[n-1].X)
	}
	level := []Point{{X: 0, Y: random}, {X: last, Y: random}}
	c := Chart{Title: title, X: "iteration", Y: "validation TPA (tasks per robot)", Series: []Series{
		{Name: "policy", Bare: len(validation) > 60, Points: validation},
		{Name: "random orders", Colour: 1, Shape: 1, Bare: true, Points: level},
	}}
	return c.SVG(w)
}
