package sweep

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

const (
	recordVersion = 1
	maxLine       = 1 << 20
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

// record returns the record of a run that has measured nothing yet.
func (v *variant) record(seed uint64) Record {
	window, _ := v.spec.Window.MarshalYAML()
	return Record{
		Version: recordVersion,
		Result:  eval.Result{Map: v.warehouse.Name, Agents: v.spec.Agents, Solver: v.spec.Solver, Seed: seed, Steps: v.spec.Steps},
		Name:    v.name, Window: window, Orders: v.orders(), Threads: v.spec.Threads, Settings: v.settings,
	}
}

// readRecords parses a results file. It passes over a last line that a crash cut
// short, and returns the length of what comes before.
func readRecords(name string, r io.Reader) (records []Record, sound int64, err error) {
	reader := bufio.NewReaderSize(r, maxLine)
	for number := 1; ; number++ {
		line, err := reader.ReadSlice('\n')
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return nil, 0, bad.Input("%s:%d: cannot read the line: %w", name, number, err)
		}
		if text := bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))); len(text) > 0 {
			var record Record
			switch err := json.Unmarshal(text, &record); {
			case err != nil && last && torn(text):
				return records, sound, nil
			case record.Version > recordVersion:
				return nil, 0, bad.Input("%s:%d: the result has version %d, and this release reads up to %d", name, number, record.Version, recordVersion)
			case err != nil || record.Version < 1 || record.Settings == nil:
				return nil, 0, bad.Input("%s:%d: the line is not a result of a sweep: remove it, or use another folder", name, number)
			}
			records = append(records, record)
		}
		if sound += int64(len(line)); last {
			return records, sound, nil
		}
	}
}

// torn reports whether text could be the beginning of a record. After a power
// cut some file systems fill the rest with zeros.
func torn(text []byte) bool {
	padded := bytes.HasSuffix(text, []byte{0})
	text = bytes.TrimRight(text, "\x00")
	if len(text) == 0 || text[0] != '{' {
		return len(text) == 0
	}
	return json.Valid(text) && padded || errors.Is(json.NewDecoder(bytes.NewReader(text)).Decode(new(any)), io.ErrUnexpectedEOF)
}
