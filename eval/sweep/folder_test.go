package sweep

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

// resume finishes a sweep in a folder, and returns the numbers of the runs that it played.
func resume(t *testing.T, dir, text string) []int {
	t.Helper()
	s := sweepOf(t, text)
	must.Pass(t, s.Open(dir))
	defer s.Close()
	return finish(t, s)
}

func saved(t *testing.T, dir string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, resultsFile))
	must.Pass(t, err)
	return string(text)
}

func folderWith(t *testing.T, text string) string {
	t.Helper()
	dir := t.TempDir()
	must.Pass(t, os.WriteFile(filepath.Join(dir, resultsFile), []byte(text), 0o600))
	return dir
}

func TestAFileCutAnywhereResumesToTheSameFile(t *testing.T) {
	const text = "{seeds: 3, threads: 1}"
	dir := t.TempDir()
	resume(t, dir, text)
	whole := saved(t, dir)
	line := strings.Index(whole, "\n") + 1
	for rest, want := range map[string]int{
		"": 3, whole[:1]: 3, whole[:line-2]: 3, whole[:line-1]: 2, whole[:line]: 2, whole[:line+40]: 2,
		whole[:line] + "\x00\x00": 2, whole[:line+40] + "\x00\x00": 2, whole[:line-1] + "\x00": 3, whole: 0,
	} {
		dir := folderWith(t, rest)
		if played := resume(t, dir, text); len(played) != want || saved(t, dir) != whole {
			t.Errorf("after %d bytes, runs %v were played, and the file is\n%s", len(rest), played, saved(t, dir))
		}
	}
}

func TestAnInterruptedSweepKeepsWhatEnded(t *testing.T) {
	dir := t.TempDir()
	s := sweepOf(t, "{seeds: 5, threads: 1}")
	must.Pass(t, s.Open(dir))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := s.Do(ctx, s.Runs(), func(run *Run) {
		if run.Number == 2 {
			cancel()
		}
	})
	must.Pass(t, s.Close())
	played := resume(t, dir, "seeds: 5")
	if !errors.Is(err, context.Canceled) || !slices.Equal(played, []int{3, 4, 5}) {
		t.Errorf("after the error %v, runs %v were played", err, played)
	}
}

func TestAForeignFileIsRefusedAndKept(t *testing.T) {
	for text, cause := range map[string]string{
		"my notes":           "results.jsonl:1: the line is not a result",
		`{"mine": true}`:     "results.jsonl:1: the line is not a result",
		"\n{\"version\n{}\n": "results.jsonl:2: the line is not a result",
		"{}\r{}":             "results.jsonl:1: the line is not a result",
		`{"version": 3}`:     "version 3",
	} {
		dir := folderWith(t, text)
		if refused(t, sweepOf(t, "{}").Open(dir), cause); saved(t, dir) != text {
			t.Errorf("%q became %q", text, saved(t, dir))
		}
	}
}

func TestOneSweepAtATimeWritesAFolder(t *testing.T) {
	dir, first, second := t.TempDir(), sweepOf(t, "{}"), sweepOf(t, "{}")
	must.Pass(t, first.Open(dir))
	refused(t, second.Open(dir), "another sweep is writing")
	must.Pass(t, first.Close())
	must.Pass(t, second.Open(dir))
}

func TestChangedSettingsAndFilesAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	draw := func(row string) {
		must.Pass(t, os.WriteFile("own.map", []byte("type octile\nheight 1\nwidth 4\nmap\n"+row), 0o600))
	}
	const base = "map: own.map\nagents: 1\nseeds: 2\n"
	draw("....")
	resume(t, "out", base)
	refused(t, sweepOf(t, base+"steps: 9").Open("out"), `steps "800" and not "9"`)
	refused(t, sweepOf(t, base+"time_limit: 1s").Merge("out"), `time_limit "0s" and not "1s"`)
	must.Pass(t, os.WriteFile("goals", []byte("1\n2\n"), 0o600))
	resume(t, "listed", base+"tasks: goals")
	must.Pass(t, os.WriteFile("goals", []byte("1\n3\n"), 0o600))
	refused(t, sweepOf(t, base+"tasks: goals").Open("listed"), "a different map, starts or tasks")

	must.Pass(t, os.Mkdir("moved", 0o700))
	must.Pass(t, os.Rename("own.map", "moved/own.map"))
	if played := resume(t, "out", strings.Replace(base, "own", "moved/own", 1)); played != nil {
		t.Errorf("with the same map in another folder, runs %v were played", played)
	}
	draw("...@")
	refused(t, sweepOf(t, base).Open("out"), "a different map")
}

func TestAChangedPolicyIsNoticed(t *testing.T) {
	t.Chdir(t.TempDir())
	checkpoint, err := checkpoints.Named(checkpoints.Names()[0])
	must.Pass(t, err)
	must.Pass(t, checkpoint.Save("own.ckpt"))
	const text = "{solver: rl, policy: own.ckpt, agents: 5, seeds: 1}"
	resume(t, "out", text)
	begun := sweepOf(t, text)

	checkpoint.Actor.Weights()[0]++
	must.Pass(t, checkpoint.Save("own.ckpt"))
	refused(t, sweepOf(t, text).Open("out"), "a different policy")
	if finish(t, begun); begun.Runs()[0].Done {
		t.Error("a run went ahead with a policy that was replaced after the sweep began")
	}
}

func TestASweepMayGrowAndShrink(t *testing.T) {
	dir := t.TempDir()
	resume(t, dir, "seeds: 2")
	played := resume(t, dir, "{seeds: 3, groups: [{label: new}, {promote: 0}]}")
	if !slices.Equal(played, []int{3, 4, 5, 6}) {
		t.Errorf("the larger sweep played runs %v", played)
	}
	s := sweepOf(t, "seeds: 1")
	must.Pass(t, s.Open(dir))
	if len(s.Records()) != 1 || len(s.Notes) != 1 || !strings.HasPrefix(s.Notes[0], "5 of the results") ||
		strings.Count(saved(t, dir), "\n") != 6 {
		t.Errorf("the smaller sweep has %d records and the notes %q", len(s.Records()), s.Notes)
	}
}

// The file lacks the keys of settings that came later, as one from an older release would.
func TestResultsOfVersion1StillResume(t *testing.T) {
	s := sweepOf(t, "{agents: 10, steps: 50, seeds: 2, window: inf}")
	must.Pass(t, s.Merge("testdata/results-v1.jsonl"))
	if records := s.Records(); len(records) != 2 || records[1].Tasks != 23 {
		t.Errorf("the records are %+v", records)
	}
}

func FuzzReadRecords(f *testing.F) {
	golden, err := os.ReadFile("testdata/results-v1.jsonl")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(golden))
	f.Add(string(golden[:len(golden)-9]))
	f.Fuzz(func(t *testing.T, text string) {
		records, sound, err := readRecords("fuzz", strings.NewReader(text))
		if err != nil {
			refused(t, err, "fuzz:")
			return
		}
		again, end, err := readRecords("fuzz", strings.NewReader(text[:sound]))
		if err != nil || end != sound || len(again) != len(records) {
			t.Errorf("the sound part has %d records and not %d: %v", len(again), len(records), err)
		}
	})
}
