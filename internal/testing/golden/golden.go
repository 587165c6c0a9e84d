// Package golden holds results to those that an earlier version recorded.
//
// A package's results are in its testdata/golden-NAME.txt, as lines of a key, a tab
// and a value. With RLRHPP_GOLDEN=add, a test records the keys that are new. To
// change a result on purpose, delete its line and add it again.
package golden

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"
)

// Check fails the test unless got is what the file of a name has for a key.
func Check(t testing.TB, name, key, got string) {
	t.Helper()
	path := filepath.Join("testdata", "golden-"+name+".txt")
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	lines := slices.Collect(strings.Lines(string(data)))
	for _, line := range lines {
		want, found := strings.CutPrefix(strings.TrimSpace(line), key+"\t")
		if !found {
			continue
		}
		if got != want {
			t.Errorf("%s has changed:\n  got  %s\n  want %s", key, got, want)
		}
		return
	}
	if os.Getenv("RLRHPP_GOLDEN") != "add" {
		t.Errorf("%s has no line for %s: run the test with RLRHPP_GOLDEN=add", path, key)
		return
	}
	lines = append(lines, key+"\t"+got+"\n")
	slices.Sort(lines)
	err = errors.Join(os.MkdirAll("testdata", 0o777), os.WriteFile(path, []byte(strings.Join(lines, "")), 0o666))
	if err != nil {
		t.Fatal(err)
	}
}

// NeedExactKernels skips a test whose recorded result depends on every bit of a
// network's output, on a processor that rounds otherwise than the one that recorded it.
func NeedExactKernels(t testing.TB) {
	t.Helper()
	if runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		t.Skip("the golden results of networks are those of x86-64 with AVX2")
	}
}
