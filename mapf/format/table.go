package format

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file reads RHCR's .grid: a title, the size, and a table with a row for each cell.

type cellType struct {
	name string
	role mapf.Role
}

// cellTypes gives the name that is written for a role first. RHCR has none for aisles and outbound docks.
var cellTypes = []cellType{
	{"Obstacle", mapf.Blocked}, {"Travel", mapf.Travel}, {"Induct", mapf.Inbound}, {"Eject", mapf.Endpoint},
	{"Endpoint", mapf.Endpoint}, {"Home", mapf.Home}, {"Aisle", mapf.Aisle}, {"Outbound", mapf.Outbound},
}

// The columns that are read. North is y+1, and y is our row.
var (
	tableColumns = [...]string{
		"type", "x", "y",
		"weight_to_NORTH", "weight_to_WEST", "weight_to_SOUTH", "weight_to_EAST", "weight_for_WAIT",
	}
	tableMoves = [...]mapf.Direction{mapf.Down, mapf.Left, mapf.Up, mapf.Right}
)

// The indices in tableColumns.
const (
	typeColumn = iota
	xColumn
	yColumn
	firstWeightColumn
)

// tableHead finds the heading of the table near the top of a file, and the line before it.
func tableHead(f text.File) (size, heading text.Lines, ok bool) {
	heading = f.Lines()
	for range 4 {
		size = heading
		if heading.NextData() && strings.Contains(strings.ToLower(heading.Text), "weight_to_") {
			return size, heading, true
		}
	}
	return size, heading, false
}

// IsTable reports whether a decoded text begins as an RHCR .grid does.
func IsTable(content string) bool {
	_, _, ok := tableHead(text.File{Text: content})
	return ok
}

// table is a map whose cells are being read.
type table struct {
	rows, cols int
	places     [len(tableColumns)]int // where each of tableColumns is in a row
	roles      []byte                 // 0 until the cell is read
	exits      []mapf.Exits
	weights    [][5]float64
}

func parseTable(f text.File) (*Map, error) {
	sizeLine, line, _ := tableHead(f)
	size, err := wholes(&sizeLine, sizeLine.Words(), "the size in x", "the size in y")
	if err != nil {
		return nil, err
	}
	t := table{rows: size[1], cols: size[0]}
	if err := checkSize(&sizeLine, t.rows, t.cols); err != nil {
		return nil, err
	}
	heading := line.Columns()
	for i, name := range tableColumns {
		t.places[i] = slices.IndexFunc(heading, func(h string) bool { return strings.EqualFold(h, name) })
		if t.places[i] < 0 {
			return nil, line.Errorf("the table has no column %s", name)
		}
	}
	t.roles = make([]byte, t.rows*t.cols)
	t.exits = make([]mapf.Exits, t.rows*t.cols)
	t.weights = make([][5]float64, t.rows*t.cols)
	for line.NextData() {
		fields := line.Columns()
		if len(fields) != len(heading) {
			return nil, line.Errorf("the row has %d fields, but the heading has %d", len(fields), len(heading))
		}
		if err := t.add(&line, fields); err != nil {
			return nil, err
		}
	}
	if c := bytes.IndexByte(t.roles, 0); c >= 0 {
		return nil, sizeLine.Errorf("the size is %d,%d, but the table has no row for x %d, y %d",
			t.cols, t.rows, c%t.cols, c/t.cols)
	}
	g, err := newGrid(t.roles, t.cols, t.exits)
	if err != nil {
		return nil, err
	}
	return &Map{Grid: g, Format: "RHCR .grid", Weights: t.weights}, nil
}

func (t *table) add(line *text.Lines, fields []string) error {
	field := func(i int) string { return fields[t.places[i]] }
	x, errX := whole(line, "x", field(xColumn))
	y, errY := whole(line, "y", field(yColumn))
	if err := cmp.Or(errX, errY); err != nil {
		return err
	}
	if x < 0 || x >= t.cols || y < 0 || y >= t.rows {
		hint := ""
		if min(x, y) >= 0 && x < t.rows && y < t.cols {
			hint = swapHint
		}
		return line.Errorf("x %d, y %d is outside the size %d,%d%s", x, y, t.cols, t.rows, hint)
	}
	c := y*t.cols + x
	if t.roles[c] != 0 {
		return line.Errorf("x %d, y %d appears twice", x, y)
	}
	kind := slices.IndexFunc(cellTypes, func(k cellType) bool { return strings.EqualFold(k.name, field(typeColumn)) })
	if kind < 0 {
		return line.Errorf("unknown cell type %s", text.Quote(field(typeColumn)))
	}
	role := cellTypes[kind].role
	t.roles[c] = byte(role)
	if role == mapf.Blocked {
		return nil
	}
	return t.addWeights(line, fields, c)
}

// addWeights reads the weights of a cell's row. A move that is not allowed has inf.
func (t *table) addWeights(line *text.Lines, fields []string, c int) error {
	for i, name := range tableColumns[firstWeightColumn:] {
		field := fields[t.places[firstWeightColumn+i]]
		weight, err := strconv.ParseFloat(field, 64)
		isWait, closed := i == len(tableMoves), math.IsInf(weight, 1)
		switch {
		case err != nil || math.IsNaN(weight):
			return line.Errorf("%s is %s, not a number such as 1.5, or inf", name, text.Quote(field))
		case weight <= 0:
			return line.Errorf("%s is %v, but a weight must be above 0", name, weight)
		case isWait && closed:
			return line.Errorf("%s is %v, but a robot may wait on any free cell", name, weight)
		case isWait:
			t.weights[c][mapf.Wait] = weight
		case !closed:
			t.weights[c][tableMoves[i]] = weight
			t.exits[c] |= 1 << tableMoves[i] // a bit for each direction
		}
	}
	return nil
}

func newGrid(roles []byte, cols int, exits []mapf.Exits) (*mapf.Grid, error) {
	var rows []string
	for row := range slices.Chunk(roles, cols) {
		rows = append(rows, string(row))
	}
	return mapf.NewGrid(rows, exits)
}

// newMap returns a two-way map.
func newMap(format string, roles []byte, cols int) (*Map, error) {
	if err := memory.CheckMap(len(roles)/cols, cols); err != nil {
		return nil, err
	}
	g, err := newGrid(roles, cols, nil)
	if err != nil {
		return nil, err
	}
	return &Map{Grid: g, Format: format}, nil
}
