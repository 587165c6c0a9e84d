package eval_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	// A block of the manual is a file of the program if its first line names one.
	programFile   = regexp.MustCompile("(?s)```go\n// (\\w+\\.go)\n(.*?)```")
	programOutput = regexp.MustCompile("(?s)`go run \\.` prints:\n\n```text\n(.*?)```")
)

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTheManualsSolverAndOrdererRunOutsideTheModule(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds a program")
	}
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	manual := readText(t, "../docs/development.md")
	blocks := programFile.FindAllStringSubmatch(manual, -1)
	want := programOutput.FindStringSubmatch(manual)
	if len(blocks) == 0 || want == nil {
		t.Fatal("the manual has no program, or does not say what it prints")
	}

	// The new module requires all that this one does, so it needs nothing that is not here already.
	files := map[string]string{"go.mod": readText(t, "../go.mod"), "go.sum": readText(t, "../go.sum")}
	for _, block := range blocks {
		files[block[1]] = block[2]
	}
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	const module = "github.com/rlrhpp/rlrhpp"
	runGo(t, dir, "mod", "edit", "-module=example.com/mine", "-require="+module+"@v0.0.0", "-replace="+module+"="+root)
	if got := runGo(t, dir, "run", "."); got != want[1] {
		t.Errorf("the program prints\n%sbut the manual says\n%s", got, want[1])
	}
}

// runGo runs the go command in a folder, without a network, and returns its output.
func runGo(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOPROXY=off", "GOWORK=off")
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
	}
	return string(output)
}
