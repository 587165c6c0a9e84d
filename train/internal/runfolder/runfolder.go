// Package runfolder keeps the folder of a training run: its lock, its config, and
// its logs of each iteration. It knows no algorithm: the trainer gives it the config
// as text and the figures by name, and writes the checkpoints itself.
package runfolder

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
	"github.com/rlrhpp/rlrhpp/internal/output/chart"
	"github.com/rlrhpp/rlrhpp/internal/output/folderlock"
)

// The files of a run folder, besides TensorBoard's.
const (
	ConfigFile     = "config.yaml"
	MetricsFile    = "metrics.csv"
	CurveFile      = "curve.svg"
	GuideCurveFile = "guide-curve.svg"
	LastFile       = "last.ckpt"
	BestFile       = "best.ckpt"
)

// A Folder is a run folder, which this run alone may write until it is closed.
type Folder struct {
	dir  string
	lock io.Closer

	layout          Layout
	metrics, events *os.File
	points          [][]chart.Point // of each curve so far
}

// Create takes a folder for a new run. It refuses one in which that would overwrite anything.
func Create(dir string) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, bad.Input("cannot make the run folder: %w", err)
	}
	f, err := take(dir)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{LastFile, BestFile, ConfigFile, MetricsFile, CurveFile, GuideCurveFile} {
		if f.Has(name) {
			_ = f.Close()
			const advice = "go on with that run with --resume, or choose another --out"
			return nil, bad.Input("%s already holds %s: %s", dir, name, advice)
		}
	}
	return f, nil
}

// Open takes the folder of an earlier run.
func Open(dir string) (*Folder, error) {
	if _, err := os.Stat(filepath.Join(dir, LastFile)); err != nil {
		return nil, bad.Input("%s is not a run folder: %w", dir, err)
	}
	return take(dir)
}

func take(dir string) (*Folder, error) {
	lock, err := folderlock.Take(dir, bad.Input("another run is writing to %s", dir))
	if err != nil {
		return nil, err
	}
	return &Folder{dir: dir, lock: lock}, nil
}

// Path returns the path of a file in the folder.
func (f *Folder) Path(name string) string { return filepath.Join(f.dir, name) }

// Has reports whether the folder holds a file.
func (f *Folder) Has(name string) bool {
	_, err := os.Stat(f.Path(name))
	return err == nil
}

// Begin writes the config, and opens the logs for what follows the finished iterations.
func (f *Folder) Begin(config []byte, layout Layout, finished int) error {
	if err := atomicfile.WriteBytes(f.Path(ConfigFile), config); err != nil {
		return err
	}
	f.layout = layout
	if err := f.rewindMetrics(finished); err != nil {
		return err
	}
	return f.openLogs(finished)
}

// Close closes the logs, and releases the folder.
func (f *Folder) Close() error {
	var err error
	for _, file := range []*os.File{f.metrics, f.events} {
		if file != nil {
			err = errors.Join(err, file.Close())
		}
	}
	f.metrics, f.events = nil, nil
	return errors.Join(err, f.lock.Close())
}
