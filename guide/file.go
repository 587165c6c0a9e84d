package guide

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// fileVersion is the version of the guide file that this package writes and reads.
const fileVersion = 1

// File is the content of a guide file. docs/formats.md has its keys.
type File struct {
	Grid  *mapf.Grid
	Made  Origin
	Costs mapf.Costs
	Flows *Flows // nil if the costs come from none
}

// Origin says how a guide was made. It is for people: no run depends on it.
type Origin struct {
	Method  string `json:"method,omitempty"`
	Map     string `json:"map,omitempty"`
	Robots  int    `json:"agents,omitempty"`
	History string `json:"history,omitempty"` // the file that gave the legs
	Model   string `json:"model,omitempty"`   // the digest of a learned model
}

// fileHead is the keys of a guide file before its tables. Other programs may write a whole number as 1.0.
type fileHead struct {
	Version         float64         `json:"version"`
	Rows            float64         `json:"rows"`
	Cols            float64         `json:"cols"`
	Fingerprint     string          `json:"fingerprint"`
	Made            json.RawMessage `json:"made"`
	Discount        float64         `json:"discount"`
	MeetingDiscount float64         `json:"meeting_discount"`
}

// Save replaces the file at path, so that a reader finds either the old guide or the new.
func (f *File) Save(path string) error { return atomicfile.Write(path, f.Write) }

// Write writes the file as JSON, with a line for each row of the map in each table.
// The costs of steps that the map forbids are written as 0.
func (f *File) Write(w io.Writer) error {
	g, costs := f.Grid, f.Costs
	if err := costs.Validate(g); err != nil {
		return err
	}
	made, _ := json.Marshal(f.Made) // it is plain data
	head, err := json.MarshalIndent(fileHead{
		Version: fileVersion, Rows: float64(g.Rows()), Cols: float64(g.Cols()), Fingerprint: fingerprint(g), Made: made,
		Discount: costs.Discount, MeetingDiscount: costs.MeetingDiscount,
	}, "", "  ")
	if err != nil {
		return err
	}
	out := bytes.NewBuffer(bytes.TrimSuffix(head, []byte("\n}")))
	costs = withoutForbidden(g, costs)
	if err := writeTable(out, "moves", costs.Moves, g.Cols()); err != nil {
		return err
	}
	if err := writeTable(out, "meetings", costs.Meetings, g.Cols()); err != nil {
		return err
	}
	if f.Flows != nil {
		if err := writeTable(out, "flows", f.Flows.Moves, g.Cols()); err != nil {
			return err
		}
	}
	out.WriteString("\n}\n")
	if out.Len() > limit.FileBytes {
		return bad.Input("the guide is larger than the limit of %d MiB for a file", limit.FileBytes>>20)
	}
	_, err = out.WriteTo(w)
	return err
}

// writeTable adds a key whose value has an entry for each cell.
func writeTable[T any](out *bytes.Buffer, key string, cells []T, cols int) error {
	fmt.Fprintf(out, ",\n  %q: [", key)
	for first := 0; first < len(cells); first += cols {
		row, err := json.Marshal(cells[first : first+cols])
		if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		if first > 0 {
			out.WriteByte(',')
		}
		fmt.Fprintf(out, "\n    %s", row)
	}
	out.WriteString("\n  ]")
	return nil
}

// withoutForbidden returns a copy of some costs with 0 for all that no robot can pay.
func withoutForbidden(g *mapf.Grid, costs mapf.Costs) mapf.Costs {
	kept := costs
	kept.Moves, kept.Meetings = make([][5]float32, g.Size()), make([]float32, g.Size())
	for _, c := range g.Cells() {
		kept.Meetings[c] = costs.Meetings[c]
		for _, step := range stepsFrom(g, c) {
			kept.Moves[c][step] = costs.Moves[c][step]
		}
	}
	return kept
}

// stepsFrom returns the indices, among a free cell's costs, of its wait and of the moves that the map allows.
func stepsFrom(g *mapf.Grid, c mapf.Cell) []int {
	steps := []int{mapf.Wait}
	for _, to := range g.Next(c) {
		steps = append(steps, int(g.Direction(c, to)))
	}
	return steps
}

// Digest identifies the costs, which are all of the file that a run depends on.
func (f *File) Digest() string {
	costs := withoutForbidden(f.Grid, f.Costs)
	return digest(costs.Moves, costs.Meetings, costs.Discount, costs.MeetingDiscount)
}

// Digest identifies the model's weights.
func (m *Model) Digest() string { return digest(m.Weights()) }

// fingerprint identifies the roles and edges of a map's cells, whichever file holds them.
func fingerprint(g *mapf.Grid) string {
	cells := make([]byte, 0, 2*g.Size())
	for c := range mapf.Cell(g.Size()) {
		cells = append(cells, byte(g.Role(c)), byte(g.Exits(c)))
	}
	return digest(cells)
}

// digest hashes numbers, and lists of them.
func digest(values ...any) string {
	hash := sha256.New()
	for _, value := range values {
		_ = binary.Write(hash, binary.LittleEndian, value) // a hash takes any bytes
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}
