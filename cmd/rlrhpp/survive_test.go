package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/policy"
)

// Only a process of its own can lose its standard output, so the test starts itself again.
func TestAClosedPipeDoesNotEndATraining(t *testing.T) {
	if dir := os.Getenv("RLRHPP_TEST_RUN_FOLDER"); dir != "" {
		args := append(strings.Fields(briefTraining), "--out", dir)
		os.Exit(execute(t.Context(), args, os.Stdout, os.Stderr))
	}
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	_ = reader.Close()
	dir := t.TempDir()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), "RLRHPP_TEST_RUN_FOLDER="+dir)
	child.Stdout, child.Stderr = writer, writer
	if err := child.Run(); err != nil {
		t.Fatal(err)
	}
	if last, err := policy.Load(dir + "/last.ckpt"); err != nil || last.Training.Iteration != 2 {
		t.Errorf("the training did not reach its end: %v", err)
	}
}

func TestACutLastCheckpointPointsToTheBest(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, briefTraining+" --out r")
	const advice = "r/best.ckpt is intact, from iteration 2: copy it to r/last.ckpt"
	if err := os.Truncate("r/last.ckpt", 1000); err != nil {
		t.Fatal(err)
	}
	refuse(t, advice, "train --resume r")
	_ = os.Remove("r/last.ckpt")
	refuse(t, advice, "train --resume r")

	if err := os.WriteFile("r/last.ckpt", []byte(contentOf(t, "r/best.ckpt")), 0o600); err != nil {
		t.Fatal(err)
	}
	succeed(t, "train --resume r --iterations 3")

	_ = os.Truncate("r/last.ckpt", 1000)
	_ = os.Truncate("r/best.ckpt", 1000)
	if code, _, stderr := invoke(t, "train --resume r"); code != 2 || strings.Contains(stderr, "intact") {
		t.Errorf("with both cut: exit code %d, %q", code, stderr)
	}
}
