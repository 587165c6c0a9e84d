package format

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file reads POGEMA's map strings. In them # is an obstacle and all else is free:
// @ only for starts, $ only for goals, ! for neither, and a letter is a robot's start or goal.

const pogemaFormat = "POGEMA map"

// drawing is a POGEMA map string that is being read.
type drawing struct {
	file    text.File
	cols    int
	cells   []byte
	letters map[rune]mark
}

// mark is a cell and the line that names it.
type mark struct {
	cell mapf.Cell
	line int
}

// parsePOGEMA reads a map string that begins after so many lines of a file. Any space ends a row.
func parsePOGEMA(f text.File, rows string, line int) (*Map, error) {
	d := drawing{file: f, letters: map[rune]mark{}}
	for part := range strings.Lines(rows) {
		line++
		for row := range strings.FieldsSeq(part) {
			if err := d.add(row, line); err != nil {
				return nil, err
			}
		}
	}
	if d.cols == 0 {
		return nil, f.Errorf(line, "the map is empty")
	}
	return d.finish()
}

func (d *drawing) add(row string, line int) error {
	if len(d.cells)+len(row) > limit.Cells {
		return d.file.Errorf(line, "the map has more than the limit of %d cells", limit.Cells)
	}
	for i, letter := range row {
		_, seen := d.letters[letter]
		switch {
		case strings.ContainsRune(".#@$!", letter):
		case letter > unicode.MaxASCII || !unicode.IsLetter(letter):
			return d.file.Errorf(line, "unknown character %q in column %d: "+
				"a map without a known header is read as POGEMA's, drawn with .#@$! and letters", letter, i+1)
		case seen:
			return d.file.Errorf(line, "%q appears twice: "+
				"a map without a known header is read as POGEMA's, where a letter is one robot", letter)
		default:
			d.letters[letter] = mark{mapf.Cell(len(d.cells) + i), line}
		}
	}
	if d.cols == 0 {
		d.cols = len(row)
	}
	if len(row) != d.cols {
		return d.file.Errorf(line, "the row has %d cells, but the first has %d", len(row), d.cols)
	}
	d.cells = append(d.cells, row...)
	return nil
}

func (d *drawing) finish() (*Map, error) {
	grid, err := newGrid(d.roles(), d.cols, nil)
	if err != nil {
		return nil, err
	}
	marked := slices.ContainsFunc(d.cells, func(b byte) bool { return b == '@' || b == '$' || b == '!' })
	lettered := len(d.letters) > 0
	switch {
	case marked && lettered:
		return nil, d.file.Errorf(0, "a POGEMA map cannot have both lettered robots and @, $ or !")
	case marked:
		return &Map{Grid: grid, Format: pogemaFormat, Starts: d.freeOr('@'), Goals: d.freeOr('$')}, nil
	case lettered:
		scenario, err := d.robots(grid)
		if err != nil {
			return nil, err
		}
		return &Map{Grid: grid, Format: pogemaFormat, Scenario: scenario}, nil
	}
	return &Map{Grid: grid, Format: pogemaFormat}, nil
}

func (d *drawing) roles() []byte {
	roles := make([]byte, len(d.cells))
	for c, letter := range d.cells {
		switch letter {
		case '#':
			roles[c] = byte(mapf.Blocked)
		case '@':
			roles[c] = byte(mapf.Home)
		case '$':
			roles[c] = byte(mapf.Endpoint)
		default:
			roles[c] = byte(mapf.Travel)
		}
	}
	return roles
}

// freeOr returns the cells that are drawn with a dot or with the given sign.
func (d *drawing) freeOr(sign byte) []mapf.Cell {
	var cells []mapf.Cell
	for c, letter := range d.cells {
		if letter == '.' || letter == sign {
			cells = append(cells, mapf.Cell(c))
		}
	}
	return cells
}

// robots pairs each start, a small letter, with its goal, the capital.
func (d *drawing) robots(g *mapf.Grid) (*Scenario, error) {
	s := new(Scenario)
	for letter := 'a'; letter <= 'z'; letter++ {
		capital := unicode.ToUpper(letter)
		start, hasStart := d.letters[letter]
		goal, hasGoal := d.letters[capital]
		switch {
		case hasStart != hasGoal:
			return nil, d.file.Errorf(max(start.line, goal.line),
				"a POGEMA robot needs both its start %q and its goal %q", letter, capital)
		case !hasStart:
		case g.Distance(start.cell, goal.cell) == mapf.Unreachable:
			return nil, d.file.Errorf(goal.line, "goal %q cannot be reached from start %q", capital, letter)
		default:
			s.Starts, s.Goals = append(s.Starts, start.cell), append(s.Goals, goal.cell)
		}
	}
	return s, nil
}
