package testmap

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/testing/need"
)

// Data returns the path of a file in ../shared/data, beside the repository. Where
// that folder is absent the test skips, or in CI fails.
func Data(t testing.TB, name string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	dir := filepath.Join(filepath.Dir(here), "..", "..", "..", "..", "shared", "data")
	if _, err := os.Stat(dir); err != nil {
		need.Missing(t, "the public maps are not in ../shared/data")
	}
	return filepath.Join(dir, name)
}
