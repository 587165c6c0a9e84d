package format

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// noGoals is the row of a robot that has none.
const noGoals = "-"

// cellList reads a file with some cells in each row. A row is a line, or an item of a nested list.
type cellList struct {
	grid *mapf.Grid
	what string // "start" or "goal"

	order     string       // columnFirst, rowFirst or cellNumbers
	table     *heading     // nil unless some columns hold no coordinates
	items     []text.Lines // of a nested list
	league    bool         // a comment says that the file is the League of Robot Runners'
	countLine *text.Lines  // nil if there is no count
	count     int

	line  text.Lines // the current row
	robot string     // its name for the robot, in a table that has names
	cells int        // read so far
	err   error      // what ended the rows early
}

// shared reports whether the rows are the League of Robot Runners', where a task is for any robot.
func (l *cellList) shared() bool { return l.order == cellNumbers && l.countLine != nil }

// named reports whether each row says whose it is.
func (l *cellList) named() bool { return l.table != nil && l.table.robot >= 0 }

// form says how the positions are read.
func (l *cellList) form() string {
	if l.order == cellNumbers {
		return "cell numbers"
	}
	return l.order
}

// next moves on to the row after so many.
func (l *cellList) next(read int) bool {
	if l.items == nil {
		return l.line.NextData()
	}
	if read == len(l.items) {
		return false
	}
	l.line = l.items[read]
	return true
}

// rows yields the cells of each row, and sets err if the file is at fault.
func (l *cellList) rows(yield func([]mapf.Cell) bool) {
	read, empty := 0, 0
	for ; l.next(read); read++ {
		if !l.shared() && !l.named() && read == limit.Robots {
			l.err = l.line.Errorf("there are more than the limit of %d robots", limit.Robots)
			return
		}
		cells, err := l.parseRow()
		if err != nil {
			l.err = err
			return
		}
		if !yield(cells) {
			return
		}
		empty += l.line.EmptyRows
	}
	countsEmptyRows := l.what == "goal" && !l.shared() && read+empty == l.count
	if l.countLine != nil && read != l.count && !countsEmptyRows {
		l.err = l.countLine.Errorf("the count is %d, but %d lines follow", l.count, read)
	}
}

func (l *cellList) parseRow() ([]mapf.Cell, error) {
	row := l.line
	if l.table != nil {
		fields := row.Columns()
		if l.named() && l.table.robot >= len(fields) {
			return nil, row.Errorf("the row has %d fields, but the heading has %d", len(fields), l.table.width)
		}
		if l.named() {
			l.robot = norm.NFC.String(fields[l.table.robot]) // macOS may write é as two characters
		}
		row.Text = strings.Join(l.table.coordinates(fields), " ")
	}
	content := strings.Trim(row.Text, "()[] \t\n")
	if !l.shared() && (content == "" || content == noGoals) {
		return nil, nil
	}
	return l.parseCells(&row)
}

func (l *cellList) parseCells(row *text.Lines) ([]mapf.Cell, error) {
	var cells []mapf.Cell
	var numbers []int // of the next cell
	for word := range row.AllWords() {
		if strings.ContainsAny(word, "[(") && len(numbers) > 0 { // a new pair begins, and the last has one number
			break
		}
		word = strings.Trim(word, "()[]")
		if word == "" {
			continue
		}
		n, err := l.number(word)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, n)
		if l.order != cellNumbers && len(numbers) < 2 {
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

// thousands matches a number such as 2.000, which is two thousand in much of Europe.
var thousands = regexp.MustCompile(`^[1-9]\d{0,2}\.000$`)

func (l *cellList) number(word string) (int, error) {
	if l.cells == limit.Goals {
		return 0, l.line.Errorf("there are more than the limit of %d goals", limit.Goals)
	}
	if l.order == cellNumbers && strings.HasSuffix(word, ".000") && thousands.MatchString(word) {
		return 0, l.line.Errorf("the point in %s may mark thousands or decimals: write cell numbers without one", word)
	}
	return whole(&l.line, "the "+l.what, word)
}

// place returns the cell that a cell number or a pair names.
func (l *cellList) place(numbers []int) (mapf.Cell, error) {
	if l.order == cellNumbers {
		return placeNumber(&l.line, l.grid, l.what, numbers[0])
	}
	x, y := numbers[0], numbers[1]
	if l.order == rowFirst {
		x, y = y, x
	}
	cell, err := placeXY(&l.line, l.grid, l.what, x, y)
	if err != nil && l.order == columnFirst && l.grid.Free(at(l.grid, y, x)) {
		return cell, bad.Input("%w: if the row comes first, add --coordinates row,col", err)
	}
	return cell, err
}
