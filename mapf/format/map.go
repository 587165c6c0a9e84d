package format

import (
	"os"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Map is the content of a map file.
type Map struct {
	Grid *mapf.Grid
	// Starts and Goals are the cells to draw from, on a POGEMA map that marks any.
	Starts, Goals []mapf.Cell
	// Scenario holds the lettered robots of a POGEMA map, or is nil.
	Scenario *Scenario
	// Weights are those of an RHCR .grid, or nil: for each cell, of moving up, right, down and left, and of waiting.
	Weights [][5]float64
}

// Weighted reports whether a move or wait that the map allows has a weight other than 1.
func (m *Map) Weighted() bool {
	for c, weights := range m.Weights {
		cell := mapf.Cell(c)
		for step, weight := range weights {
			allowed := m.Grid.Exits(cell).Has(mapf.Direction(step)) || step == mapf.Wait && m.Grid.Free(cell)
			if allowed && weight != 1 {
				return true
			}
		}
	}
	return false
}

// ReadMap reads a map in any known format. The path FILE:NAME picks one of the
// maps in a POGEMA maps.yaml.
func ReadMap(path string) (*Map, error) {
	path, pick := splitPick(path)
	f, err := text.Read(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return parseMap(f, pick)
}

// ParseMap is ReadMap for the bytes of a file. The name is for messages; if it has
// the form FILE:NAME, it also picks from a maps.yaml that holds several maps.
func ParseMap(name string, data []byte) (*Map, error) {
	f, err := text.Decode(name, data, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	if i := strings.LastIndexByte(name, ':'); i > 1 && isYAML(f) { // not the colon of a drive letter
		return parseMap(f, name[i+1:])
	}
	return parseMap(f, "")
}

// splitPick splits FILE:NAME, unless the whole is a file or FILE is none.
func splitPick(path string) (file, pick string) {
	if _, err := os.Stat(path); err == nil {
		return path, ""
	}
	for i := len(path) - 1; i > 0; i-- {
		if path[i] == ':' {
			if info, err := os.Stat(path[:i]); err == nil && !info.IsDir() {
				return path[:i], path[i+1:]
			}
		}
	}
	return path, ""
}

// undouble undoes the doubling of a MovingAI map: in the League of Robot Runners'
// archive, one file holds the same map twice.
func undouble(file string) string {
	const header = "type octile"
	if i := strings.LastIndex(file, header); i > 0 && strings.TrimSpace(file[:i]) == strings.TrimSpace(file[i:]) {
		return file[:i]
	}
	return file
}

func parseMap(f text.File, pick string) (*Map, error) {
	if err := f.Filled(); err != nil {
		return nil, err
	}
	f.Text = undouble(f.Text)
	first := f.Lines()
	first.NextData()
	word := keyword(&first)
	var g *mapf.Grid
	var err error
	switch {
	case strings.HasPrefix(first.Text, "{") && strings.Contains(strings.ToLower(f.Text), `"mapfile"`):
		err = f.Errorf(0, "this is a League of Robot Runners problem, not a map: give it to --problem")
	case isYAML(f):
		return parseCollection(f, pick)
	case pick != "":
		err = f.Errorf(0, "it is not a POGEMA maps.yaml, so there is no %q to pick", pick)
	case word == "version":
		err = f.Errorf(0, "this is a scenario, not a map: give it to --scen")
	case word == "type" || word == "height" || word == "width":
		g, err = parseMovingAI(first)
	case IsTable(f.Text):
		return parseTable(f)
	case isNumber(word):
		g, err = parseRHCR(first)
	default:
		return parseBare(f)
	}
	if err != nil {
		return nil, err
	}
	return &Map{Grid: g}, nil
}

// checkSize returns an error, at the line that gives a size, unless a map can have it.
func checkSize(line *text.Lines, rows, cols int) error {
	switch {
	case rows < 1 || cols < 1:
		return line.Errorf("a map cannot have %d rows and %d columns", rows, cols)
	case rows > limit.Cells/cols:
		return line.Errorf("%d rows of %d columns are more than the limit of %d cells", rows, cols, limit.Cells)
	}
	return nil
}
