package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file reads a matrix of 0 and 1, as a spreadsheet, NumPy or pandas saves it as text.

const matrixFormat = "matrix in which 1 is an obstacle"

// maxRowLetters keeps one endless line from filling the memory.
const maxRowLetters = 1 << 20

// isMatrix reports whether the file ends in a row of numbers. Every other map ends in letters.
func isMatrix(f text.File) bool {
	var last text.Lines
	lines := 0
	for line := f.Lines(); line.NextData(); lines++ {
		last = line
	}
	words := last.Words()
	if lines == 1 && len(words) == 2 { // the size of a map that has no rows
		return false
	}
	return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !isDecimal(word) })
}

// matrixRow returns the values of the current line, whether or not anything stands between them.
func matrixRow(line *text.Lines) []string {
	words := slices.Collect(line.AllWords())
	if len(words) == 1 && isNumber(words[0]) {
		return strings.Split(words[0], "")
	}
	return words
}

// roleOf returns the role of a value of a matrix, if it is 0 or 1.
func roleOf(value float64) (role byte, ok bool) {
	if value == 1 {
		return byte(mapf.Blocked), true
	}
	return byte(mapf.Travel), value == 0
}

// matrixHead is what stands above the rows of a matrix.
type matrixHead struct {
	last     text.Lines // the line before the first row
	size     []int      // the rows and columns, if they are given
	numbered int        // the columns, if a heading numbers them
	indexed  bool       // each row begins with its number
}

func readMatrixHead(f text.File) (head matrixHead, err error) {
	head.last = f.Lines()
	first := f.Lines()
	first.NextData()
	second := first
	second.NextData()
	values, below := slices.Collect(first.AllWords()), len(matrixRow(&second))
	switch {
	case numbersColumns(values):
		head.last = first
		head.numbered = len(values)
		head.indexed = below == len(values)+1
	case len(values) == 2 && (below > 2 || !isBit(values[0]) || !isBit(values[1])):
		head.last = first
		head.size, err = wholes(&first, values, "the number of rows", "the number of columns")
	}
	return head, err
}

func isBit(word string) bool {
	value, err := strconv.ParseFloat(word, 64)
	return err == nil && (value == 0 || value == 1)
}

// numbersColumns reports whether a row is 0, 1, 2 and so on, which is the heading that pandas writes.
func numbersColumns(values []string) bool {
	for i, value := range values {
		if value != strconv.Itoa(i) {
			return false
		}
	}
	return len(values) > 2
}

// parseMatrix refuses empty cells, unless the head gives the columns or skipEmpty says that they do not count.
func parseMatrix(f text.File, skipEmpty bool) (*Map, error) {
	head, err := readMatrixHead(f)
	if err != nil {
		return nil, err
	}
	var rows matrixRows
	for line := head.last; line.NextData(); {
		if err := checkRowLength(&line); err != nil {
			return nil, err
		}
		values := matrixRow(&line)
		if head.indexed {
			values = values[1:]
		}
		if !skipEmpty && head.size == nil && len(values) != head.numbered {
			if err := checkFilled(&line); err != nil {
				return nil, err
			}
		}
		if err := rows.add(&line, values); err != nil {
			return nil, err
		}
	}
	if rows.cols == 0 {
		return nil, f.Errorf(0, "the map is empty")
	}
	if size := []int{len(rows.roles) / rows.cols, rows.cols}; head.size != nil && !slices.Equal(head.size, size) {
		return nil, head.last.Errorf("the size is %d rows and %d columns, but the matrix has %d and %d",
			head.size[0], head.size[1], size[0], size[1])
	}
	return newMap(matrixFormat, rows.roles, rows.cols)
}

func checkRowLength(line *text.Lines) error {
	if len(line.Text) > maxRowLetters {
		return line.Errorf("the row is longer than the limit of %d letters", maxRowLetters)
	}
	return nil
}

// matrixRows are those that have been read so far.
type matrixRows struct {
	roles []byte
	cols  int
}

func (m *matrixRows) add(line *text.Lines, values []string) error {
	if len(m.roles) == 0 {
		m.cols = len(values)
	}
	switch {
	case len(values) != m.cols:
		return line.Errorf("the row has %d cells, but the first has %d", len(values), m.cols)
	case len(m.roles)+len(values) > limit.Cells:
		return line.Errorf("the map has more than the limit of %d cells", limit.Cells)
	}
	for i, word := range values {
		value, err := strconv.ParseFloat(word, 64)
		role, ok := roleOf(value)
		if err != nil || !ok {
			return line.Errorf("expected 0 (free) or 1 (an obstacle) in column %d, not %s", i+1, text.Quote(word))
		}
		m.roles = append(m.roles, role)
	}
	return nil
}
