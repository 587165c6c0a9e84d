package sweep

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/output/folderlock"
)

const resultsFile = "results.jsonl"

// folder is the results file of a folder, which this sweep alone may write. It only ever grows.
type folder struct {
	lock io.Closer
	file *os.File
}

// Open takes over the results that a folder has for this sweep, and from then on
// saves there each run that ends. It refuses a folder that another sweep is
// writing, or that has one of this sweep's runs with other settings.
func (s *Sweep) Open(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return bad.Input("cannot make the folder for the results: %w", err)
	}
	inUse := bad.Input("another sweep is writing to %s: wait for it, or use another folder", dir)
	lock, err := folderlock.Take(dir, inUse)
	if err != nil {
		return err
	}
	f := &folder{lock: lock}
	path := filepath.Join(dir, resultsFile)
	records, err := f.open(path)
	if err != nil {
		return errors.Join(err, f.close())
	}
	if err := s.adopt(path, records); err != nil {
		return errors.Join(err, f.close())
	}
	s.folder = f
	return nil
}

// Merge takes over the results in another folder or results file, which it
// leaves as it is. An open folder saves them.
func (s *Sweep) Merge(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, resultsFile)
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return bad.Input("there are no results at %s: %w", path, fs.ErrNotExist)
	}
	if err != nil {
		return bad.Input("%w", err)
	}
	defer file.Close()
	records, _, err := readRecords(path, file)
	if err != nil {
		return err
	}
	return s.adopt(path, records)
}

// Close lets other sweeps use the folder, if one is open.
func (s *Sweep) Close() error {
	if s.folder == nil {
		return nil
	}
	err := s.folder.close()
	s.folder = nil
	return err
}

// open reads the results file, and leaves it ready for another line.
func (f *folder) open(path string) ([]Record, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, bad.Input("%w", err)
	}
	f.file = file
	records, intact, err := readRecords(path, file)
	if err != nil {
		return nil, err
	}
	return records, appendAfter(file, intact)
}

// appendAfter cuts a file to a length, and makes the next write begin a line after that.
func appendAfter(file *os.File, length int64) error {
	if err := file.Truncate(length); err != nil {
		return err
	}
	if _, err := file.Seek(length, io.SeekStart); err != nil {
		return err
	}
	if length == 0 {
		return nil
	}
	var last [1]byte
	if _, err := file.ReadAt(last[:], length-1); err != nil {
		return err
	}
	if last[0] == '\n' {
		return nil
	}
	_, err := file.WriteString("\n")
	return err
}

// save returns once the runs are on the disk. Without a folder it does nothing.
func (f *folder) save(runs ...*Run) error {
	if f == nil {
		return nil
	}
	encoder := json.NewEncoder(f.file)
	for _, run := range runs {
		if err := encoder.Encode(run.Record); err != nil {
			return fmt.Errorf("cannot save a result: %w", err)
		}
	}
	return f.file.Sync()
}

func (f *folder) close() (err error) {
	if f.file != nil {
		err = f.file.Close()
	}
	return errors.Join(err, f.lock.Close())
}
