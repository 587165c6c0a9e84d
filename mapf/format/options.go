package format

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
)

// Options settle what a file leaves open. Without them, a file that has two likely readings is refused.
type Options struct {
	MapFormat   string  `yaml:"map_format,omitempty" help:"how to read a map without a header: pogema, rhcr, rware, sheet (empty cells are free) or matrix (they are skipped)"`
	CellSize    float64 `yaml:"cell_size,omitempty" help:"the side of a cell: in pixels for a picture, in metres for a ROS map"`
	Coordinates string  `yaml:"coordinates,omitempty" help:"for starts and tasks without a heading: x,y (the default), row,col or cells"`
	EmptyRows   string  `yaml:"empty_rows,omitempty" help:"what the empty rows in a file of tasks are: robots (without goals) or skip"`
}

// The choices of Options.
const (
	pogemaLetters = "pogema"
	rhcrLetters   = "rhcr"
	rwareLetters  = "rware"

	emptyIsFree    = "sheet"
	emptyIsNothing = "matrix"

	columnFirst = "x,y"
	rowFirst    = "row,col"
	cellNumbers = "cells"

	emptyRobots  = "robots"
	emptySkipped = "skip"
)

func (o Options) validate() error {
	return cmp.Or(
		bad.Choice("map_format", cmp.Or(o.MapFormat, pogemaLetters),
			pogemaLetters, rhcrLetters, rwareLetters, emptyIsFree, emptyIsNothing),
		limit.Range("cell_size", o.CellSize, 0, 100_000),
		bad.Choice("coordinates", cmp.Or(o.Coordinates, columnFirst), columnFirst, rowFirst, cellNumbers),
		bad.Choice("empty_rows", cmp.Or(o.EmptyRows, emptySkipped), emptyRobots, emptySkipped),
	)
}
