package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file reads what comes before the rows of a cellList, and decides what their numbers mean.

// openList reads the comments, the heading and the count with which a file may begin.
// Robots is the size of the fleet, or 0 if no other file has fixed it.
func (o Options) openList(f text.File, g *mapf.Grid, what string, robots int) (*cellList, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	l := &cellList{grid: g, what: what, line: f.Lines()}
	if keyword(l.peek()) == "version" {
		return nil, f.Errorf(0, "this is a scenario: give it to --scen")
	}
	for _, read := range []func() error{l.readCount, l.readHeading, l.readCount} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	if l.order == "" {
		if err := l.readComments(f, o.Coordinates); err != nil {
			return nil, err
		}
	}
	if err := l.chooseOrder(o.Coordinates); err != nil {
		return nil, err
	}
	l.findItems(robots)
	return l, nil
}

// peek returns the next line of data.
func (l *cellList) peek() *text.Lines {
	next := l.line
	next.NextData()
	return &next
}

func (l *cellList) readCount() (err error) {
	next := l.peek()
	words := next.Words()
	if l.countLine != nil || len(words) != 1 || !isDecimal(words[0]) {
		return nil
	}
	l.countLine, l.line = next, *next
	l.count, err = whole(next, "the count", words[0])
	return err
}

// readHeading reads the names of the columns, and the title that may stand above them.
func (l *cellList) readHeading() error {
	first := l.peek()
	second := *first
	second.NextData()
	if l.adopt(first) {
		l.line = *first
		return nil
	}
	isWords := first.Text != "" && !strings.ContainsAny(first.Text[:1], "0123456789-[(")
	if isWords && l.adopt(&second) {
		l.line = second
		return nil
	}
	if isWords && !strings.ContainsAny(first.Text, "0123456789") {
		return first.Errorf("expected numbers, or a heading that has x,y or row,col, not %s", text.Quote(first.Text))
	}
	return nil
}

// adopt takes a line for the heading, if it is one.
func (l *cellList) adopt(line *text.Lines) bool {
	h := parseHeading(line.Columns()).narrow(l.what)
	if h.order() == "" {
		return false
	}
	l.order = h.order()
	if !h.onlyAxes() {
		l.table = &h
	}
	return true
}

// readComments looks for a heading in the comments above the rows, where NumPy writes it.
func (l *cellList) readComments(f text.File, given string) error {
	firstRow := l.peek()
	for line := f.Lines(); line.Next() && line.Number < firstRow.Number; {
		comment := uncommented(line)
		l.league = l.league || strings.Contains(comment.Text, "LoRR")
		if l.headsTable(comment, firstRow) && l.adopt(comment) {
			return nil
		}
		for _, order := range ordersNamed(comment) {
			if l.order != "" && l.order != order && given == "" {
				return line.Errorf("the comments speak of both x,y and row,col: say which holds with --coordinates")
			}
			l.order = cmp.Or(given, order)
		}
	}
	return nil
}

// headsTable reports whether a comment is a heading with a column for each field of a row, and no sentence.
func (l *cellList) headsTable(comment, row *text.Lines) bool {
	columns := comment.Columns()
	h := parseHeading(columns)
	allKnown := len(h.axes) == h.width || h.robot >= 0 && len(h.axes) == h.width-1
	beginsWithRobot := h.robot == 0 && len(h.axes) > 0
	oneStartAndMore := l.what == "start" && len(h.axes) == 2
	return (allKnown || beginsWithRobot || oneStartAndMore) && len(columns) == len(row.Columns())
}

// chooseOrder decides between pairs and the League of Robot Runners' cell numbers, which follow a count.
func (l *cellList) chooseOrder(given string) error {
	named := cmp.Or(l.order, given)
	l.order = cmp.Or(named, columnFirst)
	if l.countLine == nil || l.table != nil {
		return nil
	}
	pairs, numbers := l.rowsFit()
	switch {
	case !pairs:
		l.order = cellNumbers
	case named != "", !numbers, l.what == "start":
	case l.league || l.count == 0 || !l.allRead(columnFirst):
		l.order = cellNumbers
	case l.allRead(cellNumbers):
		return l.countLine.Errorf("after this count, the lines may be each robot's goals as x,y, or tasks of the " +
			"League of Robot Runners as cell numbers: say which with --coordinates x,y or --coordinates cells")
	}
	return nil
}

// rowsFit reports whether all rows look like pairs, and whether all look like the League's lists of numbers.
func (l *cellList) rowsFit() (pairs, numbers bool) {
	pairs, numbers = true, true
	for line := l.line; pairs && line.NextData(); {
		words := slices.Collect(line.AllWords())
		pairs = len(words)%2 == 0 || line.Text == noGoals || strings.ContainsAny(line.Text, "[(")
		commas := strings.Count(line.Text, ",")
		grouped := commas > 0 && commas < len(words)-1 // as in "3,0 6,2"
		numbers = numbers && !grouped && line.Text != noGoals && !strings.ContainsAny(line.Text, "[(")
	}
	return pairs, numbers
}

// allRead reports whether every row names free cells if it is read in some order.
func (l *cellList) allRead(order string) bool {
	trial := *l
	trial.order = order
	for trial.line.NextData() {
		if _, err := trial.parseRow(); err != nil {
			return false
		}
	}
	return true
}

// findItems makes the items of a nested list the rows. But one line with a list
// of pairs is the goals of one robot, unless it has a pair for each robot of the fleet.
func (l *cellList) findItems(robots int) {
	first := l.peek()
	list := splitNested(*first)
	second := *first
	oneLine := !second.NextData()
	if l.what == "goal" && list.depth == 2 && oneLine && len(list.items) != robots {
		return
	}
	l.items = list.items
}
