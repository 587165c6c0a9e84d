package format

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file reads the two formats that have a header and then one line a row.

// parseMovingAI reads the lines type, height, width and map, and then the rows.
func parseMovingAI(line text.Lines) (*mapf.Grid, error) {
	size := map[string]int{}
	for key := keyword(&line); key != "map"; key = keyword(&line) {
		switch key {
		case "type":
		case "height", "width":
			n, err := wholes(&line, line.Words()[1:], "the "+key)
			if err != nil {
				return nil, err
			}
			size[key] = n[0]
		default:
			return nil, line.Errorf(`expected "type", "height", "width" or "map", not %s`, text.Quote(line.Text))
		}
		if !line.NextData() {
			return nil, line.Errorf(`the file ends before the line "map"`)
		}
	}
	if len(size) < 2 {
		return nil, line.Errorf("the header needs both a height and a width")
	}
	return parseRows(line, size["height"], size["width"])
}

// parseRHCR reads the line rows,cols, skips the three counts that may follow, which
// are often wrong, and reads the rows.
func parseRHCR(line text.Lines) (*mapf.Grid, error) {
	size, err := wholes(&line, line.Words(), "the number of rows", "the number of columns")
	if err != nil {
		return nil, err
	}
	rows, cols := size[0], size[1]
	if err := checkSize(&line, rows, cols); err != nil {
		return nil, err
	}
	for range 3 {
		ahead := line
		if ahead.Next() && isNumber(keyword(&ahead)) {
			line = ahead
		}
	}
	return parseRows(line, rows, cols)
}

const rowLetters = ".G@OTWSEreaiow"

// parseRows reads the rows that follow the last line of a header.
func parseRows(header text.Lines, height, width int) (*mapf.Grid, error) {
	if err := checkSize(&header, height, width); err != nil {
		return nil, err
	}
	var rows []string
	line := header
	for line.Next() {
		line.Text = strings.TrimSpace(closeUp(line.Text))
		if strings.Trim(line.Text, rowLetters) != "" {
			i := strings.IndexFunc(line.Text, func(r rune) bool { return !strings.ContainsRune(rowLetters, r) })
			letter, _ := utf8.DecodeRuneInString(line.Text[i:])
			return nil, line.Errorf("unknown character %q in column %d: a map is drawn with %s",
				letter, i+1, rowLetters)
		}
		switch {
		case len(line.Text) != width && len(rows) == 0 && len(line.Text) == height:
			return nil, line.Errorf("the row has %d cells, but the header says %d: are its height and width swapped?",
				height, width)
		case len(line.Text) != width:
			return nil, line.Errorf("the row has %d cells, but the header says %d", len(line.Text), width)
		case len(rows) == height:
			return nil, line.Errorf("there are more rows than the %d that the header says", height)
		}
		rows = append(rows, line.Text)
	}
	if len(rows) < height {
		return nil, line.Errorf("the map ends after %d rows, but the header says %d", len(rows), height)
	}
	translateRoles(rows)
	return mapf.NewGrid(rows, nil)
}

// translateRoles replaces the letters of other programs with those of mapf.Role.
func translateRoles(rows []string) {
	// S is swamp to MovingAI, but a service point on a League of Robot Runners map, which has emitters too.
	service := mapf.Travel
	if slices.ContainsFunc(rows, func(row string) bool { return strings.Contains(row, "E") }) {
		service = mapf.Endpoint
	}
	roles := strings.NewReplacer(
		"G", ".",
		"O", "@", "T", "@", "W", "@",
		"E", string(mapf.Outbound),
		"S", string(service),
		"w", string(mapf.Inbound), // a Kiva workstation
	)
	for i, row := range rows {
		rows[i] = roles.Replace(row)
	}
}
