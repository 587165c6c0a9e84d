package runfolder

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
	"github.com/rlrhpp/rlrhpp/internal/output/chart"
	"github.com/rlrhpp/rlrhpp/train/internal/tensorboard"
)

// A Column is one figure of an iteration.
type Column struct {
	Group string  // in TensorBoard; a column without one is only in metrics.csv
	Name  string  // in both
	Value float64 // NaN if it was not measured
}

// A Layout says what a trainer records of each iteration.
type Layout struct {
	// Columns follow the iteration's number in metrics.csv. Their values are ignored.
	Columns []Column
	Curves  []Curve
}

// A Curve is a picture of one column, which is drawn again whenever that has a value.
type Curve struct {
	File, Column string
	// Draw gets the values so far by iteration, and a function that looks up any column of the latest row.
	Draw func(w io.Writer, points []chart.Point, latest func(column string) float64) error
}

func (l Layout) header() []string {
	header := []string{"iteration"}
	for _, column := range l.Columns {
		header = append(header, column.Name)
	}
	return header
}

// Record adds an iteration to the logs, each with a single write. The columns are those of the layout.
func (f *Folder) Record(iteration int, columns []Column) error {
	if err := errors.Join(f.writeRow(iteration, columns), f.writeEvent(iteration, columns)); err != nil {
		return err
	}
	latest := func(name string) float64 {
		return columns[slices.IndexFunc(columns, func(c Column) bool { return c.Name == name })].Value
	}
	for i, curve := range f.layout.Curves {
		value := latest(curve.Column)
		if math.IsNaN(value) {
			continue
		}
		f.points[i] = append(f.points[i], chart.Point{X: float64(iteration), Y: value})
		draw := func(w io.Writer) error { return curve.Draw(w, f.points[i], latest) }
		if err := atomicfile.Write(f.Path(curve.File), draw); err != nil {
			return err
		}
	}
	return nil
}

func (f *Folder) writeRow(iteration int, columns []Column) error {
	row := []string{strconv.Itoa(iteration)}
	for _, column := range columns {
		row = append(row, format(column.Value))
	}
	return csv.NewWriter(f.metrics).WriteAll([][]string{row})
}

// format writes a whole number in full, and any other with six digits.
func format(value float64) string {
	switch {
	case math.IsNaN(value):
		return ""
	case value == math.Trunc(value):
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', 6, 64)
}

func (f *Folder) writeEvent(iteration int, columns []Column) error {
	var scalars []tensorboard.Scalar
	for _, c := range columns {
		if c.Group != "" && !math.IsNaN(c.Value) {
			scalars = append(scalars, tensorboard.Scalar{Tag: c.Group + "/" + c.Name, Value: float32(c.Value)})
		}
	}
	return tensorboard.WriteScalars(f.events, time.Now(), iteration, scalars)
}

// openLogs opens metrics.csv at its end, and begins an event file for TensorBoard.
func (f *Folder) openLogs(finished int) (err error) {
	const appending = os.O_WRONLY | os.O_CREATE | os.O_APPEND
	f.metrics, err = os.OpenFile(f.Path(MetricsFile), appending, 0o666)
	if err != nil {
		return err
	}
	now := time.Now()
	eventFile := fmt.Sprintf("events.out.tfevents.%d.rlrhpp.%d", now.Unix(), finished)
	f.events, err = os.OpenFile(f.Path(eventFile), appending, 0o666)
	if err != nil {
		return err
	}
	return tensorboard.WriteHeader(f.events, now)
}

// rewindMetrics keeps the rows of the finished iterations, as a crash may have
// left one more. It takes the curves so far from them.
func (f *Folder) rewindMetrics(finished int) error {
	header := f.layout.header()
	rows, err := readRows(f.Path(MetricsFile), header)
	if err != nil {
		return err
	}
	f.points = make([][]chart.Point, len(f.layout.Curves))
	kept := [][]string{header}
	for _, row := range rows {
		iteration, _ := strconv.Atoi(row[0])
		if iteration > finished {
			continue
		}
		kept = append(kept, row)
		for i, curve := range f.layout.Curves {
			if value, err := strconv.ParseFloat(row[slices.Index(header, curve.Column)], 64); err == nil {
				f.points[i] = append(f.points[i], chart.Point{X: float64(iteration), Y: value})
			}
		}
	}
	return atomicfile.Write(f.Path(MetricsFile), func(w io.Writer) error { return csv.NewWriter(w).WriteAll(kept) })
}

// readRows returns the whole rows below the header of a CSV file, which need not exist.
func readRows(path string, header []string) ([][]string, error) {
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	wholeLines := data[:bytes.LastIndexByte(data, '\n')+1] // a crash may have left a part of one
	rows, err := csv.NewReader(bytes.NewReader(wholeLines)).ReadAll()
	if err == nil && len(rows) == 0 {
		return nil, nil
	}
	if err != nil || !slices.Equal(rows[0], header) {
		return nil, bad.Input("%s has been changed by another program: move it away, and a new one begins", path)
	}
	return rows[1:], nil
}
