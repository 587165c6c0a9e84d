package format

import (
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// cellList reads a file with some cells on each line. After a first line with the
// number of lines they are cell numbers; without one they are x,y pairs.
type cellList struct {
	grid     *mapf.Grid
	what     string // "start" or "goal", for messages
	line     text.Lines
	rowFirst bool // a heading says that the pairs are y,x
	counted  bool
	head     text.Lines // the line with the count
	count    int
	cells    int   // read so far
	err      error // what ended lines early
}

// openList reads the count or the heading with which a file may begin.
func openList(f text.File, g *mapf.Grid, what string) (*cellList, error) {
	list := &cellList{grid: g, what: what, line: f.Lines(), head: f.Lines()}
	head := &list.head
	head.NextData()
	words := head.Words()
	switch {
	case keyword(head) == "version":
		return nil, f.Errorf(0, "this is a scenario: give it to --scen")
	case len(words) == 1 && isNumber(words[0]):
		count, err := whole(head, "the count", words[0])
		if err != nil {
			return nil, err
		}
		list.counted, list.count = true, count
		list.line = *head
	case len(words) > 0 && !strings.ContainsAny(head.Text, "0123456789-"): // the heading of a table
		heading := strings.ToLower(strings.Join(words, ","))
		list.rowFirst = slices.Contains([]string{"y,x", "row,col", "row,column"}, heading)
		if !list.rowFirst && heading != "x,y" {
			return nil, head.Errorf("expected numbers, or the heading x,y or row,col, not %s", text.Quote(head.Text))
		}
		list.line = *head
	}
	return list, nil
}

// lines yields the cells of each line, and sets err if the file is at fault.
func (l *cellList) lines(yield func([]mapf.Cell) bool) {
	read := 0
	for l.line.NextData() {
		if !l.counted && read == limit.Robots {
			l.err = l.line.Errorf("there are more than the limit of %d robots", limit.Robots)
			return
		}
		cells, err := l.parseLine()
		if err != nil {
			l.err = err
			return
		}
		if !yield(cells) {
			return
		}
		read++
	}
	if l.counted && read != l.count {
		l.err = l.head.Errorf("the count is %d, but %d lines follow", l.count, read)
	}
}

func (l *cellList) parseLine() ([]mapf.Cell, error) {
	if !l.counted && l.line.Text == "-" { // a robot without goals
		return nil, nil
	}
	var cells []mapf.Cell
	var numbers []int // of the next cell
	for word := range l.line.AllWords() {
		word = strings.Trim(word, "()[]")
		if word == "" {
			continue
		}
		n, err := whole(&l.line, "the "+l.what, word)
		if err != nil {
			return nil, err
		}
		if l.cells == limit.Goals {
			return nil, l.line.Errorf("there are more than the limit of %d goals", limit.Goals)
		}
		numbers = append(numbers, n)
		if !l.counted && len(numbers) < 2 {
			continue
		}
		cell, err := l.place(numbers)
		if err != nil {
			return nil, err
		}
		cells = append(cells, cell)
		numbers = numbers[:0]
		l.cells++
	}
	if len(numbers) > 0 || len(cells) == 0 {
		return nil, l.line.Errorf("expected each %s as x,y (or a first line with a count, and then cell numbers), "+
			"not %s", l.what, text.Quote(l.line.Text))
	}
	return cells, nil
}

// place returns the cell that one number names in a counted list, or a pair in any other.
func (l *cellList) place(numbers []int) (mapf.Cell, error) {
	switch {
	case l.counted:
		return placeNumber(&l.line, l.grid, l.what, numbers[0])
	case l.rowFirst:
		return placeXY(&l.line, l.grid, l.what, numbers[1], numbers[0])
	}
	return placeXY(&l.line, l.grid, l.what, numbers[0], numbers[1])
}
