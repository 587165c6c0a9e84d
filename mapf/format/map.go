package format

import (
	"bytes"
	"os"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Map is the content of a map file.
type Map struct {
	Grid *mapf.Grid
	// Format says, for people, what the file was read as.
	Format string
	// Starts and Goals are the cells to draw from, on a POGEMA map that marks any.
	Starts, Goals []mapf.Cell
	// Scenario holds the robots that the file itself places, or is nil.
	Scenario *Scenario
	// Weights are nil, or the file's: for each cell, those of moving up, right, down and left, and of waiting.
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
func ReadMap(path string) (*Map, error) { return Options{}.ReadMap(path) }

// binarySignatures are the beginnings of the maps that are no text.
var binarySignatures = []string{npySignature, pngSignature, jpegSignature, "P5"}

// ReadMap is the function [ReadMap] with options.
func (o Options) ReadMap(path string) (*Map, error) {
	path, pick := splitPick(path)
	data, err := text.ReadBytes(path, limit.FileBytes, binarySignatures...)
	if err != nil {
		return nil, err
	}
	return mapReader{Options: o, pick: pick, onDisk: true}.parse(path, data)
}

// ParseMap is ReadMap for the bytes of a file, and opens no other. The name is for messages;
// if it has the form FILE:NAME, it also picks from a maps.yaml that holds several maps.
func ParseMap(name string, data []byte) (*Map, error) { return Options{}.ParseMap(name, data) }

// ParseMap is the function [ParseMap] with options.
func (o Options) ParseMap(name string, data []byte) (*Map, error) {
	r := mapReader{Options: o}
	if i := strings.LastIndexByte(name, ':'); i > 1 { // not the colon of a drive letter
		r.pick = name[i+1:]
	}
	return r.parse(name, data)
}

// mapReader tells the format of a map by its content.
type mapReader struct {
	Options
	pick   string // the name of one map in a collection
	onDisk bool   // the map was named by a path, and may name other files
}

func (r mapReader) parse(name string, data []byte) (*Map, error) {
	if err := r.validate(); err != nil {
		return nil, err
	}
	f := text.File{Name: name}
	switch {
	case bytes.HasPrefix(data, []byte(npySignature)):
		return parseNPY(f, data)
	case bytes.HasPrefix(data, []byte(jpegSignature)):
		return nil, f.Errorf(0, "it is a JPEG picture: save it as a PNG")
	case isPicture(data):
		return parsePicture(f, data, r.CellSize)
	}
	f, err := text.Decode(name, data, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return r.parseText(f)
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

func (r mapReader) parseText(f text.File) (*Map, error) {
	if err := f.Filled(); err != nil {
		return nil, err
	}
	f.Text = undouble(f.Text)
	first := f.Lines()
	first.NextData()
	word := keyword(&first)
	m := new(Map)
	var err error
	switch {
	case strings.HasPrefix(first.Text, "{") && strings.Contains(strings.ToLower(f.Text), `"mapfile"`):
		err = f.Errorf(0, "this is a League of Robot Runners problem, not a map: give it to --problem")
	case isGGO(f):
		return parseGGO(f)
	case isYAML(f):
		return r.parseYAML(f)
	case r.pick != "" && r.onDisk:
		err = f.Errorf(0, "it is not a POGEMA maps.yaml, so there is no %q to pick", r.pick)
	case word == "version":
		err = f.Errorf(0, "this is a scenario, not a map: give it to --scen")
	case word == "type" || word == "height" || word == "width":
		m.Format = "MovingAI map"
		m.Grid, err = parseMovingAI(first)
	case IsTable(f.Text):
		return parseTable(f)
	case r.MapFormat == emptyIsFree, r.MapFormat != emptyIsNothing && isSheet(f):
		return parseSheet(f)
	case r.MapFormat == emptyIsNothing, isMatrix(f):
		return parseMatrix(f, r.MapFormat == emptyIsNothing)
	case isDecimal(word):
		m.Format = "RHCR map"
		m.Grid, err = parseRHCR(first)
	default:
		return parseBare(f, r.MapFormat)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// checkSize returns an error, at the line that gives a size, unless a map can have it.
func checkSize(line *text.Lines, rows, cols int) error {
	switch {
	case rows < 1 || cols < 1:
		return line.Errorf("a map cannot have %d rows and %d columns", rows, cols)
	case rows > limit.Cells/cols:
		return line.Errorf("%d rows of %d columns are more than the limit of %d cells", rows, cols, limit.Cells)
	}
	return memory.CheckMap(rows, cols)
}
