package format

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// This file reads a floor drawn in a spreadsheet, where a 1 is an obstacle and a cell that is left empty is free.

const sheetFormat = "spreadsheet in which 1 is an obstacle and an empty cell is free"

// sheetMark returns what stands between the cells of a spreadsheet that was saved as text, or "".
func sheetMark(file string) string {
	for _, mark := range []string{";", ",", "\t"} {
		if strings.Contains(file, mark) {
			return mark
		}
	}
	return ""
}

// sheetCells splits a row, and keeps its empty cells.
func sheetCells(row, mark string) []string {
	cells := strings.Split(row, mark)
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, " \t\n\"")
	}
	return cells
}

// sheetRows yields each row with its line. A row of empty cells counts, but a comment or a blank line does not.
func sheetRows(f text.File) iter.Seq[*text.Lines] {
	return func(yield func(*text.Lines) bool) {
		line := f.Lines()
		for row := range strings.Lines(f.Text) {
			line.Number++
			line.Text = row
			skipped := strings.HasPrefix(row, "# ") || strings.Trim(row, " \n") == "" || text.IsSeparatorLine(row)
			if !skipped && !yield(&line) {
				return
			}
		}
	}
}

// isSheet reports whether a matrix has empty cells and otherwise only 1, so that those must be the free ones.
func isSheet(f text.File) bool {
	mark := sheetMark(f.Text)
	hasEmpty := false
	for line := range sheetRows(f) {
		if mark == "" || len(line.Text) > maxRowLetters {
			return false
		}
		for _, cell := range sheetCells(line.Text, mark) {
			if value, _ := strconv.ParseFloat(cell, 64); cell != "" && value != 1 {
				return false
			}
			hasEmpty = hasEmpty || cell == ""
		}
	}
	return hasEmpty
}

// checkFilled refuses a row of a matrix with an empty cell, which may be a free one or a stray separator.
func checkFilled(line *text.Lines) error {
	mark := sheetMark(line.Text)
	if mark == "" || mark == "\t" { // tabs may only be there to align the columns
		return nil
	}
	column := slices.Index(sheetCells(line.Text, mark), "")
	if column < 0 {
		return nil
	}
	return line.Errorf("column %d is empty: add --map-format sheet if empty cells are free, "+
		"or --map-format matrix if they are no part of the map", column+1)
}

func parseSheet(f text.File) (*Map, error) {
	mark := sheetMark(f.Text)
	if mark == "" {
		return nil, f.Errorf(0, "a sheet has commas, semicolons or tabs between its cells")
	}
	var rows matrixRows
	for line := range sheetRows(f) {
		if err := checkRowLength(line); err != nil {
			return nil, err
		}
		cells := sheetCells(line.Text, mark)
		for i := range cells {
			if cells[i] == "" {
				cells[i] = "0"
			}
		}
		if err := rows.add(line, cells); err != nil {
			return nil, err
		}
	}
	if rows.cols == 0 {
		return nil, f.Errorf(0, "the map is empty")
	}
	return newMap(sheetFormat, rows.roles, rows.cols)
}
