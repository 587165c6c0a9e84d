package chart

import "io"

// LearningCurve writes an SVG of validation TPA (Y, with Err if it is known)
// against the iteration (X), with a level line at the TPA of random orders. The
// points are in order of iteration. If random is NaN there is no such line.
func LearningCurve(w io.Writer, title string, validation []Point, random float64) error {
	c := Chart{Title: title, X: "iteration", Y: "validation TPA (tasks per robot)"}
	c.Series = againstLevel("policy", validation, "random orders", random)
	return c.SVG(w)
}

// GuideCurve is LearningCurve for a guide model, whose Y is its tasks over those of the hand rule.
func GuideCurve(w io.Writer, title string, validation []Point) error {
	c := Chart{Title: title, X: "iteration", Y: "tasks over those of the hand rule"}
	c.Series = againstLevel("learned guide", validation, "hand rule", 1)
	return c.SVG(w)
}

// againstLevel returns a curve, and a level line from 0 to its end.
func againstLevel(name string, curve []Point, levelName string, level float64) []Series {
	last := 1.0
	if n := len(curve); n > 0 {
		last = max(last, curve[n-1].X)
	}
	return []Series{
		{Name: name, Bare: len(curve) > 60, Points: curve},
		{Name: levelName, Colour: 1, Shape: 1, Bare: true, Points: []Point{{X: 0, Y: level}, {X: last, Y: level}}},
	}
}
