// Package folderlock lets one writer at a time have a folder. A lock ends with
// its process, however that ends.
package folderlock

import (
	"io"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// Take locks a folder until the result is closed. If another writer has it, the error is busy.
func Take(dir string, busy error) (io.Closer, error) {
	lock := flock.New(filepath.Join(dir, ".lock"), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	switch {
	case err != nil:
		return nil, bad.Input("cannot lock %s: %w", dir, err)
	case !locked:
		return nil, busy
	}
	return lock, nil
}
