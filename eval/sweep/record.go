package sweep

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

const (
	recordVersion = 2 // the latest
	maxLine       = 1 << 20
	byteOrderMark = "\ufeff"
)

// Record is the result of a run with its settings: one line of a results file.
type Record struct {
	Version int `json:"version"`
	eval.Result
	Name     string            `json:"name"`     // the solver, with what sets it apart in the sweep
	Window   any               `json:"window"`   // a number, or "inf"
	Orders   int               `json:"orders"`   // K, or 0 for a solver that has none
	Threads  int               `json:"threads"`  // those that the run had
	Settings map[string]string `json:"settings"` // with the seed, they identify the run
}

// record returns the record of the variant's runs, without a seed and measurements.
func (v *variant) record() Record {
	window, _ := v.spec.Window.MarshalYAML()
	stored, version := v.settings.stored()
	return Record{
		Version: version,
		Result: eval.Result{
			Map: v.warehouse.Name, Agents: v.spec.Agents, Solver: v.spec.Solver, Guide: v.guideName(),
			Steps: v.spec.Steps,
		},
		Name:     v.name,
		Window:   window,
		Orders:   v.orders(),
		Threads:  v.spec.Threads,
		Settings: stored,
	}
}

// readRecords parses a results file. It passes over a last line that a crash cut
// short, and returns the length of the intact part before it.
func readRecords(name string, r io.Reader) (records []Record, intact int64, err error) {
	reader := bufio.NewReaderSize(r, maxLine)
	for number := 1; ; number++ {
		line, err := reader.ReadSlice('\n')
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return nil, 0, bad.Input("%s:%d: cannot read the line: %w", name, number, err)
		}
		text := bytes.TrimSpace(bytes.TrimPrefix(line, []byte(byteOrderMark)))
		if len(text) > 0 {
			if last && torn(text) {
				return records, intact, nil
			}
			record, err := parseRecord(text)
			if err != nil {
				return nil, 0, bad.Input("%s:%d: %w", name, number, err)
			}
			records = append(records, record)
		}
		intact += int64(len(line))
		if last {
			return records, intact, nil
		}
	}
}

func parseRecord(text []byte) (Record, error) {
	var record Record
	err := json.Unmarshal(text, &record)
	if record.Version > recordVersion { // its other fields may have other types, so this goes first
		return record, fmt.Errorf("the result has version %d, and this release reads up to %d",
			record.Version, recordVersion)
	}
	if err != nil || record.Version < 1 || record.Settings == nil {
		return record, errors.New("the line is not a result of a sweep: remove it, or use another folder")
	}
	return record, nil
}

// torn reports whether text is what a crash can leave of a record: its beginning.
// After a power cut some file systems fill the rest with zeros.
func torn(text []byte) bool {
	written := bytes.TrimRight(text, "\x00")
	padded := len(written) < len(text)
	switch {
	case len(written) == 0:
		return true
	case written[0] != '{':
		return false
	case json.Valid(written):
		return padded
	}
	err := json.NewDecoder(bytes.NewReader(written)).Decode(new(any))
	return errors.Is(err, io.ErrUnexpectedEOF)
}
