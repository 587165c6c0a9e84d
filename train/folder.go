package train

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
	"github.com/rlrhpp/rlrhpp/internal/output/folderlock"
	"github.com/rlrhpp/rlrhpp/train/internal/tensorboard"
)

// The files of a run folder, besides TensorBoard's.
const (
	configFile  = "config.yaml"
	metricsFile = "metrics.csv"
	curveFile   = "curve.svg"
	lastFile    = "last.ckpt"
	bestFile    = "best.ckpt"
)

// folder is a run folder, which this run alone may write.
type folder struct {
	dir             string
	lock            io.Closer
	metrics, events *os.File
	curve           curve
}

// createFolder refuses a folder in which a new run would overwrite anything.
func createFolder(dir string) (*folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, bad.Input("cannot make the run folder: %w", err)
	}
	f, err := lockFolder(dir)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{lastFile, bestFile, configFile, metricsFile, curveFile} {
		if _, err := os.Stat(f.path(name)); err == nil {
			_ = f.close()
			return nil, bad.Input("%s already holds %s: go on with that run with --resume, or choose another --out", dir, name)
		}
	}
	return f, nil
}

func openFolder(dir string) (*folder, error) {
	if _, err := os.Stat(filepath.Join(dir, lastFile)); err != nil {
		return nil, bad.Input("%s is not a run folder: %w", dir, err)
	}
	return lockFolder(dir)
}

func lockFolder(dir string) (*folder, error) {
	lock, err := folderlock.Take(dir, bad.Input("another run is writing to %s", dir))
	if err != nil {
		return nil, err
	}
	return &folder{dir: dir, lock: lock}, nil
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

// begin writes the config, and opens the logs for what follows an iteration.
func (f *folder) begin(c Config, iteration int) error {
	text, err := config.Encode(c)
	if err == nil {
		err = atomicfile.WriteBytes(f.path(configFile), text)
	}
	if err == nil {
		err = f.rewindMetrics(iteration)
	}
	if err != nil {
		return err
	}
	const appending = os.O_WRONLY | os.O_CREATE | os.O_APPEND
	if f.metrics, err = os.OpenFile(f.path(metricsFile), appending, 0o666); err != nil {
		return err
	}
	now := time.Now()
	if f.events, err = os.OpenFile(f.path(fmt.Sprintf("events.out.tfevents.%d.rlrhpp.%d", now.Unix(), iteration)), appending, 0o666); err != nil {
		return err
	}
	return tensorboard.WriteHeader(f.events, now)
}

// rewindMetrics keeps the rows up to an iteration. A crash may have left one more, or a part of one.
func (f *folder) rewindMetrics(iteration int) error {
	data, err := os.ReadFile(f.path(metricsFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	header := new(Metrics).header()
	rows, err := csv.NewReader(bytes.NewReader(data[:bytes.LastIndexByte(data, '\n')+1])).ReadAll()
	if err != nil || len(rows) > 0 && !slices.Equal(rows[0], header) {
		return bad.Input("%s has been changed by another program: move it away, and a new one begins", f.path(metricsFile))
	}
	kept := [][]string{header}
	for _, row := range rows[min(1, len(rows)):] {
		if n, _ := strconv.Atoi(row[0]); n <= iteration {
			kept = append(kept, row)
			if tpa, err := strconv.ParseFloat(row[slices.Index(header, "validation_tpa")], 64); err == nil {
				f.curve.add(n, tpa)
			}
		}
	}
	return atomicfile.Write(f.path(metricsFile), func(w io.Writer) error { return csv.NewWriter(w).WriteAll(kept) })
}

// record adds an iteration to the logs, each with a single write.
func (f *folder) record(m Metrics) error {
	var row []string
	var scalars []tensorboard.Scalar
	for _, c := range m.columns() {
		if row = append(row, c.text()); c.group != "" && !math.IsNaN(c.value) {
			scalars = append(scalars, tensorboard.Scalar{Tag: c.group + "/" + c.name, Value: float32(c.value)})
		}
	}
	err := errors.Join(csv.NewWriter(f.metrics).WriteAll([][]string{row}), tensorboard.WriteScalars(f.events, time.Now(), m.Iteration, scalars))
	if err != nil || math.IsNaN(m.ValidationTPA) {
		return err
	}
	f.curve.add(m.Iteration, m.ValidationTPA)
	return atomicfile.Write(f.path(curveFile), func(w io.Writer) error { return f.curve.draw(w, m.RandomTPA) })
}

func (f *folder) close() error {
	var err error
	for _, file := range []*os.File{f.metrics, f.events} {
		if file != nil {
			err = errors.Join(err, file.Close())
		}
	}
	f.metrics, f.events = nil, nil
	return errors.Join(err, f.lock.Close())
}
