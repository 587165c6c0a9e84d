package sweep

import (
	"context"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"weak"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestAGuideIsMadeOnceForAFleetAndThenLetGo(t *testing.T) {
	s := sweepOf(t, "{agents: [5, 6], solver: [rhpp, dq], guide: [none, lanes], seeds: 3, threads: 1}")
	guides := map[int]weak.Pointer[mapf.Guide]{} // by fleet
	s.play = func(_ context.Context, run eval.Run) (eval.Result, error) {
		if (run.Guide == nil) != (run.Spec.Guide == "") {
			t.Errorf("the run of guide %q has the guide %p", run.Spec.Guide, run.Guide)
		}
		if run.Guide == nil {
			return eval.Result{}, nil
		}
		if first, ok := guides[run.Spec.Agents]; ok && first != weak.Make(run.Guide) {
			t.Errorf("the guide for %d robots was made again", run.Spec.Agents)
		}
		guides[run.Spec.Agents] = weak.Make(run.Guide)
		runtime.GC()
		if run.Spec.Agents == 6 && guides[5].Value() != nil {
			t.Error("the first fleet's guide is kept while the second plays")
		}
		return eval.Result{}, nil
	}
	if finish(t, s); len(s.Records()) != 24 || len(guides) != 2 {
		t.Errorf("%d runs had %d guides", len(s.Records()), len(guides))
	}
}

func TestAChangedGuideFileIsNoticedAndAMovedOneIsNot(t *testing.T) {
	t.Chdir(t.TempDir())
	w, err := layout.Named("amazon")
	must.Pass(t, err)
	file := guide.File{Grid: w.Grid, Costs: guide.Lanes(w.Grid, 5)}
	must.Pass(t, file.Save("own.json"))
	const text = "{guide: own.json, agents: 5, seeds: 1}"
	resume(t, "out", text)
	begun := sweepOf(t, text)

	must.Pass(t, os.Rename("own.json", "moved.json"))
	moved := sweepOf(t, strings.Replace(text, "own", "moved", 1))
	must.Pass(t, moved.Merge("out"))
	if run := moved.Runs()[0]; !run.Done || run.Guide != "moved.json" {
		t.Errorf("with the same guide in another file, the run is %+v", run)
	}

	file.Costs.Moves[0][mapf.Wait]++
	must.Pass(t, file.Save("own.json"))
	refused(t, sweepOf(t, text).Open("out"), "a different guide")
	if finish(t, begun); begun.Runs()[0].Done {
		t.Error("a run went ahead with a guide that was replaced after the sweep began")
	}
}

func TestAChangedGuideModelIsNoticed(t *testing.T) {
	const text = "{guide: learned, agents: 5, seeds: 1}"
	record := sweepOf(t, text).Runs()[0].Record
	if got := record.Settings[guideDigest]; got != guide.Shipped().Digest() {
		t.Fatalf("the digest is %q, not the shipped model's", got)
	}
	record.Settings[guideDigest] = guide.UntrainedModel(99).Digest()
	refused(t, sweepOf(t, text).adopt("results", []Record{record}), "a different guide")
}

func TestOnlyARunThatNeedsANewSettingIsOfVersion2(t *testing.T) {
	dir := t.TempDir()
	resume(t, dir, "{solver: rl, agents: 5, seeds: 1}")
	if played := resume(t, dir, "{solver: rl, agents: 5, seeds: 1, guide: [none, lanes]}"); len(played) != 1 {
		t.Errorf("with a guide added, runs %v were played", played)
	}
	records, _, err := readRecords("results", strings.NewReader(saved(t, dir)))
	must.Pass(t, err)
	plain, guided := records[0], records[1]
	if keys := slices.Sorted(maps.Keys(plain.Settings)); plain.Version != 1 || !slices.Equal(keys, version1Keys) {
		t.Errorf("without a guide, the version is %d and the settings are %v", plain.Version, keys)
	}
	if guided.Version != 2 || guided.Settings["guide"] != "lanes" {
		t.Errorf("with a guide, the record is %+v", guided)
	}
}

func TestResultsOfBothVersionsResumeInOneSweep(t *testing.T) {
	s := sweepOf(t, "{agents: 10, steps: 50, seeds: 2, window: inf, guide: [none, lanes]}")
	must.Pass(t, s.Merge("testdata/results-v1.jsonl"))
	must.Pass(t, s.Merge("testdata/results-v2.jsonl"))
	var got []string
	for _, row := range s.Rows() {
		got = append(got, fmt.Sprintf("%s %s %d %t", row.Name, row.Guide, row.Seeds, row.PrepareMS.Mean > 0))
	}
	if want := []string{"rhpp none 2 false", "rhpp+lanes lanes 2 true"}; !slices.Equal(got, want) {
		t.Errorf("the rows are %q, want %q", got, want)
	}
}
