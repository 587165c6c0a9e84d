package format

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file reads the JSON maps of Guidance Graph Optimization (Zhang et al., 2024).

var ggoLayout = regexp.MustCompile(`(?i)"layout"\s*:\s*\[\s*"`)

func isGGO(f text.File) bool {
	return strings.HasPrefix(strings.TrimSpace(f.Text), "{") && ggoLayout.MatchString(f.Text)
}

// ggoFile is the JSON of a map. Its weights are those of waiting, and then those of each free cell's ggoMoves.
type ggoFile struct {
	Layout       []string
	Rows         int   `json:"n_row"`
	Cols         int   `json:"n_col"`
	Weighted     *bool `json:"weight"`
	Weights      []float64
	OptimizeWait bool `json:"optimize_wait"` // each free cell has a weight for waiting, in place of one for all
}

var ggoMoves = [...]mapf.Direction{mapf.Right, mapf.Up, mapf.Left, mapf.Down}

// ggoClosed is the weight of a forbidden move.
const ggoClosed = -1

func parseGGO(f text.File) (*Map, error) {
	var file ggoFile
	if err := f.JSON(&file); err != nil {
		return nil, err
	}
	drawing := text.File{Name: f.Name + ": layout", Text: strings.Join(file.Layout, "\n")}
	m, err := parseDrawing(drawing, "guidance-graph JSON")
	if err != nil {
		return nil, err
	}
	rows, cols := m.Grid.Rows(), m.Grid.Cols()
	if file.Rows != 0 && file.Rows != rows || file.Cols != 0 && file.Cols != cols {
		return nil, f.Errorf(0, "n_row and n_col are %d and %d, but the layout has %d rows and %d columns",
			file.Rows, file.Cols, rows, cols)
	}
	if len(file.Weights) == 0 || file.Weighted != nil && !*file.Weighted {
		return m, nil
	}
	return m, file.addWeights(f, m)
}

// addWeights gives a map the file's weights, and closes the edges that they forbid.
func (file ggoFile) addWeights(f text.File, m *Map) (err error) {
	g, cells := m.Grid, m.Grid.Cells()
	waits, moves := 1, 0
	if file.OptimizeWait {
		waits = len(cells)
	}
	for _, c := range cells {
		moves += len(g.Next(c))
	}
	if len(file.Weights) != waits+moves {
		return f.Errorf(0, "it has %d weights, but its layout needs %d for waiting and %d for moves",
			len(file.Weights), waits, moves)
	}
	for i, weight := range file.Weights {
		if weight <= 0 && (i < waits || weight != ggoClosed) {
			return f.Errorf(0, "weight %d is %v, but must be above 0, or -1 for a forbidden move", i, weight)
		}
	}
	m.Weights = make([][5]float64, g.Size())
	exits := make([]mapf.Exits, g.Size())
	next := waits
	for i, c := range cells {
		m.Weights[c][mapf.Wait] = file.Weights[i%waits]
		for _, d := range ggoMoves {
			if !g.Exits(c).Has(d) {
				continue
			}
			if weight := file.Weights[next]; weight != ggoClosed {
				m.Weights[c][d] = weight
				exits[c] |= 1 << d // a bit for each direction
			}
			next++
		}
	}
	m.Grid, err = mapf.NewGrid(g.Lines(), exits)
	return err
}

// AsTable rewrites a decoded guidance-graph JSON map as an RHCR .grid with the same
// weights, which is the form in which they are read as a guide. Any other text stays as it is.
func AsTable(name, content string) ([]byte, error) {
	f := text.File{Name: name, Text: content}
	if !isGGO(f) {
		return []byte(content), nil
	}
	m, err := parseGGO(f)
	if err != nil {
		return nil, err
	}
	var table bytes.Buffer
	err = writeTable(&table, m)
	return table.Bytes(), err
}
