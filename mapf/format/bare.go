package format

import (
	"strings"
	"unicode/utf8"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file reads drawings without a header, which only their letters tell apart.

func parseBare(f text.File, letters string) (*Map, error) {
	f.Text = closeUp(f.Text)
	switch letters {
	case pogemaLetters:
		return parsePOGEMA(f, f.Text, 0)
	case rhcrLetters:
		return parseDrawing(f, "drawing in RHCR's letters")
	case rwareLetters:
		return parseRWARE(f)
	}
	if strings.Contains(f.Text, "@") && !strings.ContainsAny(f.Text, "#$!") {
		return nil, f.Errorf(0, `there is no known header, and without one "@" would be a free cell, as in POGEMA: `+
			`add --map-format rhcr if it is an obstacle, or else --map-format pogema`)
	}
	m, err := parsePOGEMA(f, f.Text, 0)
	if err != nil && isRWARE(f.Text) {
		return parseRWARE(f)
	}
	if err != nil {
		return nil, err
	}
	if lines := countLines(f); lines > 1 && lines != m.Grid.Rows() {
		return nil, f.Errorf(0, "its lines have spaces in them, so it may have %d rows, or %d as POGEMA reads it: "+
			"take the spaces out, or add --map-format pogema", lines, m.Grid.Rows())
	}
	return m, nil
}

func countLines(f text.File) (count int) {
	for line := f.Lines(); line.Next(); {
		count++
	}
	return count
}

// closeUp takes out the spaces or commas of a drawing that has one after every cell. It keeps any other as it is.
func closeUp(drawing string) string {
	var closed strings.Builder
	for part := range strings.Lines(drawing) {
		line := text.Lines{Text: part}
		for word := range line.AllWords() {
			if utf8.RuneCountInString(word) > 1 {
				return drawing
			}
			closed.WriteString(word)
		}
		closed.WriteByte('\n')
	}
	return closed.String()
}

// parseDrawing reads rows of rowLetters. Their size is the map's.
func parseDrawing(f text.File, format string) (*Map, error) {
	first := f.Lines()
	first.Next()
	rows := countLines(f)
	for line := first; line.Next(); {
		if len(line.Text) != len(first.Text) {
			return nil, line.Errorf("the row has %d cells, but the first has %d", len(line.Text), len(first.Text))
		}
	}
	g, err := parseRows(f.Lines(), rows, len(first.Text))
	if err != nil {
		return nil, err
	}
	return &Map{Grid: g, Format: format}, nil
}

// isRWARE reports whether a drawing has only RWARE's letters, and a shelf and a goal among them.
func isRWARE(drawing string) bool {
	hasBoth := strings.ContainsAny(drawing, "xX") && strings.ContainsAny(drawing, "gG")
	return hasBoth && strings.Trim(drawing, ".xXgG \t\n") == ""
}

// rwareRoles makes shelves endpoints, since RWARE's robots drive under them, and its goals stations.
var rwareRoles = strings.NewReplacer(
	"x", string(mapf.Endpoint), "X", string(mapf.Endpoint),
	"g", string(mapf.Inbound), "G", string(mapf.Inbound),
	" ", "",
)

func parseRWARE(f text.File) (*Map, error) {
	if !isRWARE(f.Text) {
		return nil, f.Errorf(0, "an RWARE layout has shelves x, goals g and floor . in it, and nothing else")
	}
	f.Text = rwareRoles.Replace(f.Text)
	return parseDrawing(f, "RWARE layout")
}
