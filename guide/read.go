package guide

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// ReadFile reads a guide for a map: a guide file, or the weights of an RHCR .grid.
// Those lack soft costs, and get the ones that [Plain] gives a fleet of so many robots.
func ReadFile(path string, g *mapf.Grid, robots int) (*File, error) {
	f, err := text.Read(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return parse(f, g, robots)
}

// ParseFile is ReadFile for the bytes of a file. The name is for messages.
func ParseFile(name string, data []byte, g *mapf.Grid, robots int) (*File, error) {
	f, err := text.Decode(name, data, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return parse(f, g, robots)
}

func parse(f text.File, g *mapf.Grid, robots int) (*File, error) {
	if err := f.Filled(); err != nil {
		return nil, err
	}
	if !strings.HasPrefix(strings.TrimSpace(f.Text), "{") {
		return parseWeights(f, g, robots)
	}
	if err := checkVersion(f); err != nil {
		return nil, err
	}
	var head fileHead
	if err := f.JSON(&head); err != nil {
		return nil, err
	}
	if head.Discount == 0 || head.MeetingDiscount == 0 {
		return nil, f.Errorf(0, `the guide needs a "discount" and a "meeting_discount", each from 0.5 to 1`)
	}
	if err := head.checkMap(g); err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	var tables fileTables
	if err := f.JSON(&tables); err != nil {
		return nil, err
	}
	file, err := tables.file(g, head)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	return file, nil
}

// present notes that a key has a value, and keeps nothing of it.
type present bool

func (p *present) UnmarshalJSON([]byte) error {
	*p = true
	return nil
}

// checkVersion goes first, since the other keys of a later version may have other types.
func checkVersion(f text.File) error {
	var head struct {
		Version            any
		Fingerprint, Paths present
	}
	if err := f.JSON(&head); err != nil {
		if cutShort := !strings.HasSuffix(strings.TrimSpace(f.Text), "}"); cutShort {
			return fmt.Errorf("%w; is the file cut short?", err)
		}
		return err
	}
	switch {
	case bool(head.Paths):
		return f.Errorf(0, "this is a trace, not a guide: make one from it with rlrhpp guide --history")
	case head.Version != nil && head.Version != float64(fileVersion):
		version, _ := json.Marshal(head.Version) // it came from JSON
		return f.Errorf(0, "the guide has version %.40s, but this release reads version %d", version, fileVersion)
	case head.Version == nil || !bool(head.Fingerprint):
		return f.Errorf(0, `it is not a guide: it needs a "version" and a "fingerprint"`)
	}
	return nil
}

func (h fileHead) checkMap(g *mapf.Grid) error {
	if err := checkSize(h.Rows, h.Cols, g); err != nil {
		return err
	}
	if want := fingerprint(g); h.Fingerprint != want {
		return fmt.Errorf("%s, with other cells, roles or edges: its fingerprint is %s, and this map's is %q",
			anotherMap, text.Quote(h.Fingerprint), want)
	}
	return nil
}

const anotherMap = "the guide was made for another map"

func checkSize[T int | float64](rows, cols T, g *mapf.Grid) error {
	if rows == T(g.Rows()) && cols == T(g.Cols()) {
		return nil
	}
	return fmt.Errorf("%s, of %vx%v cells: this one has %dx%d", anotherMap, rows, cols, g.Rows(), g.Cols())
}

// fileTables is the tables of a guide file, by row and column. Pointers tell a null from a 0.
type fileTables struct {
	Moves, Flows [][][]*float32
	Meetings     [][]*float32
}

func (t fileTables) file(g *mapf.Grid, head fileHead) (*File, error) {
	costs := mapf.Costs{
		Moves:           make([][5]float32, g.Size()),
		Meetings:        make([]float32, g.Size()),
		Discount:        head.Discount,
		MeetingDiscount: head.MeetingDiscount,
	}
	err := readTable(g, "moves", t.Moves, func(c mapf.Cell, entry []*float32) error {
		return readNumbers(costs.Moves[c][:], entry...)
	})
	if err != nil {
		return nil, err
	}
	err = readTable(g, "meetings", t.Meetings, func(c mapf.Cell, entry *float32) error {
		return readNumbers(costs.Meetings[c:c+1], entry)
	})
	if err != nil {
		return nil, err
	}
	if err := costs.Validate(g); err != nil {
		return nil, err
	}
	file := &File{Grid: g, Costs: costs}
	_ = json.Unmarshal(head.Made, &file.Made) // no run depends on it, so what cannot be read is left out
	if t.Flows == nil {
		return file, nil
	}
	file.Flows = &Flows{Grid: g, Robots: file.Made.Robots, Moves: make([][4]float32, g.Size())}
	return file, readTable(g, "flows", t.Flows, func(c mapf.Cell, entry []*float32) error {
		return readNumbers(file.Flows.Moves[c][:], entry...)
	})
}

// readTable checks that a table has the shape of the map, and reads the entry of each cell.
func readTable[T any](g *mapf.Grid, key string, table [][]T, read func(mapf.Cell, T) error) error {
	if len(table) != g.Rows() {
		return fmt.Errorf("%s has %d rows, but the map has %d", key, len(table), g.Rows())
	}
	for row, entries := range table {
		if len(entries) != g.Cols() {
			return fmt.Errorf("row %d of %s has %d cells, but the map has %d columns", row, key, len(entries), g.Cols())
		}
		for col, entry := range entries {
			if err := read(g.At(row, col), entry); err != nil {
				return fmt.Errorf("%s, row %d, column %d: %w", key, row, col, err)
			}
		}
	}
	return nil
}

func readNumbers(target []float32, numbers ...*float32) error {
	if len(numbers) != len(target) {
		return fmt.Errorf("expected %d numbers, not %d", len(target), len(numbers))
	}
	for i, number := range numbers {
		switch {
		case number == nil:
			return errors.New("expected a number, not null")
		case *number < 0:
			return fmt.Errorf("expected a number from 0 up, not %v", *number)
		}
		target[i] = *number
	}
	return nil
}
