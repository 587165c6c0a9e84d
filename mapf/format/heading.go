package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// This file reads the heading of a list of starts or tasks.

// axisName matches a column such as x, row, goal_y, x2 or col_start.
var axisName = regexp.MustCompile(`^(?:(start|goal|task|target|pos|position)\d*)?(x|y|row|col|column)(start|goal)?\d*$`)

// robotName matches a column that says whose row it is.
var robotName = regexp.MustCompile(`^(robot|agent)?(id|name|index)?$`)

// nameMarks are what may stand round and between the words of a name.
var nameMarks = regexp.MustCompile(`[-_ ()[\].:#]`)

// axis is a column that holds a coordinate.
type axis struct {
	place int
	isRow bool
	of    string // "start", "goal", or "" if its name does not say
}

// heading says what the columns of a list hold.
type heading struct {
	width int
	axes  []axis // in pairs
	robot int    // the place of the robot's name, or -1
}

func parseHeading(columns []string) heading {
	h := heading{width: len(columns), robot: -1}
	for place, column := range columns {
		name := nameMarks.ReplaceAllString(strings.ToLower(column), "")
		parts := axisName.FindStringSubmatch(name)
		switch {
		case parts != nil:
			isRow := parts[2] == "y" || parts[2] == "row"
			h.axes = append(h.axes, axis{place: place, isRow: isRow, of: purpose(parts[1] + parts[3])})
		case name != "" && robotName.MatchString(name) && h.robot < 0:
			h.robot = place
		}
	}
	return h
}

func purpose(word string) string {
	switch word {
	case "start":
		return "start"
	case "goal", "task", "target":
		return "goal"
	}
	return ""
}

// narrow keeps the axes of the starts, or those of the goals, in a table that has both.
func (h heading) narrow(what string) heading {
	for _, of := range []string{what, ""} {
		kept := slices.DeleteFunc(slices.Clone(h.axes), func(a axis) bool { return a.of != of })
		if len(kept) > 0 {
			h.axes = kept
			break
		}
	}
	return h
}

// order returns columnFirst or rowFirst, or "" unless the axes are pairs that all have one order.
func (h heading) order() string {
	if len(h.axes) == 0 || len(h.axes)%2 == 1 {
		return ""
	}
	beginsWithRow := h.axes[0].isRow
	for pair := range slices.Chunk(h.axes, 2) {
		if pair[0].isRow != beginsWithRow || pair[1].isRow == beginsWithRow {
			return ""
		}
	}
	if beginsWithRow {
		return rowFirst
	}
	return columnFirst
}

// onlyAxes reports whether the table has no other columns, so that a row is just its pairs.
func (h heading) onlyAxes() bool { return len(h.axes) == h.width }

// coordinates returns the fields of a row that hold them. A row that ends in a pair may go on with more.
func (h heading) coordinates(fields []string) (kept []string) {
	for _, a := range h.axes {
		if a.place < len(fields) {
			kept = append(kept, fields[a.place])
		}
	}
	if last := h.axes[len(h.axes)-1]; last.place == h.width-1 && len(fields) > h.width {
		kept = append(kept, fields[h.width:]...)
	}
	return kept
}

// uncommented returns a comment without its sign.
func uncommented(comment text.Lines) *text.Lines {
	comment.Text = strings.TrimLeft(comment.Text, "# \t")
	return &comment
}

// ordersNamed returns each order that two words in a row of a comment spell, as in "starts, as (row, col)".
func ordersNamed(comment *text.Lines) (orders []string) {
	words := comment.Words()
	for i := 0; i+1 < len(words); i++ {
		if order := parseHeading(words[i : i+2]).order(); order != "" {
			orders = append(orders, order)
			i++
		}
	}
	return orders
}
