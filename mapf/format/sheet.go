package format

import (
	"slices"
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

// isSheet reports whether a matrix has empty cells and otherwise only 1, so that those must be the free ones.
func isSheet(f text.File) bool {
	mark := sheetMark(f.Text)
	if mark == "" || strings.Trim(f.Text, "1 \n\""+mark) != "" {
		return false
	}
	for row := range strings.Lines(f.Text) {
		if len(row) <= maxRowLetters && strings.Contains(row, mark) && slices.Contains(sheetCells(row, mark), "") {
			return true
		}
	}
	return false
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
	line := f.Lines()
	for row := range strings.Lines(f.Text) {
		line.Number++
		line.Text = row
		if strings.HasPrefix(row, "# ") || strings.Trim(row, " \n") == "" {
			continue
		}
		if err := checkRowLength(&line); err != nil {
			return nil, err
		}
		cells := sheetCells(row, mark)
		for i := range cells {
			if cells[i] == "" {
				cells[i] = "0"
			}
		}
		if err := rows.add(&line, cells); err != nil {
			return nil, err
		}
	}
	if rows.cols == 0 {
		return nil, f.Errorf(0, "the map is empty")
	}
	return newMap(sheetFormat, rows.roles, rows.cols)
}
