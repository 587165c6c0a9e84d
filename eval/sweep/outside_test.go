package sweep

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

// putOutside adds to a folder an outside run of the solver "mine", which scores two more than its seed.
func putOutside(t *testing.T, dir string, seed uint64, change func(*eval.Spec)) {
	t.Helper()
	w, err := layout.Named("amazon")
	must.Pass(t, err)
	spec := eval.DefaultSpec()
	spec.Solver, spec.Period, spec.Agents = "mine", 1, 10
	change(&spec)
	record := Record{Version: recordVersion, Settings: OutsideSettings(w, spec)}
	record.Seed, record.TPA = seed, float64(seed+2)
	text, err := json.Marshal(record)
	must.Pass(t, err)
	must.Pass(t, os.MkdirAll(filepath.Join(dir, outsideFolder), 0o700))
	file, err := os.CreateTemp(filepath.Join(dir, outsideFolder), "*.json")
	must.Pass(t, err)
	defer file.Close()
	_, err = file.Write(text)
	must.Pass(t, err)
}

func sweepBeside(t *testing.T, text string, folders ...string) (*Sweep, error) {
	t.Helper()
	c, err := parse(t, text)
	must.Pass(t, err)
	c.Outside = folders
	s, err := New(c)
	if err == nil {
		s.play = sweepOf(t, "seeds: 1").play
		finish(t, s)
	}
	return s, err
}

func TestOutsideRunsArePairedBySeed(t *testing.T) {
	dir := t.TempDir()
	for _, seed := range []uint64{2, 0, 9} {
		putOutside(t, dir, seed, func(*eval.Spec) {})
	}
	putOutside(t, dir, 1, func(s *eval.Spec) { s.Guide = "flow" })
	putOutside(t, dir, 1, func(s *eval.Spec) { s.Turning = true })
	putOutside(t, dir, 1, func(s *eval.Spec) { s.Steps = 100 })
	putOutside(t, dir, 1, func(s *eval.Spec) { s.Agents = 11 })

	for against, want := range map[string]string{
		"pibt": "[10 pibt 3] [10 mine 2 +2 on 2] [10 mine+flow 1 +2 on 1] [20 pibt 3]",
		"mine": "[10 pibt 3 -2 on 2] [10 mine 2] [10 mine+flow 1] [20 pibt 3]",
	} {
		s, err := sweepBeside(t, "{solver: pibt, agents: [10, 20], seeds: 3, against: "+against+"}", dir, dir, "")
		must.Pass(t, err)
		var rows []string
		for _, row := range s.Rows() {
			gain := ""
			if row.Gain != nil {
				gain = fmt.Sprintf(" %+g on %d", row.Gain.Mean, row.Gain.Pairs)
			}
			rows = append(rows, fmt.Sprintf("[%d %s %d%s]", row.Agents, row.Name, row.Seeds, gain))
		}
		if got := strings.Join(rows, " "); got != want {
			t.Errorf("the rows are %s, want %s", got, want)
		}
		notes := strings.Join(s.Notes, "")
		if len(s.Runs()) != 6 || len(s.Records()) != 9 || !strings.HasPrefix(notes, "4 of the runs") {
			t.Errorf("%d runs, %d records, and the notes %q", len(s.Runs()), len(s.Records()), s.Notes)
		}
	}
}

func TestAnOutsideRunPassesForNoneOfOurs(t *testing.T) {
	for _, name := range []string{"rhpp", "rhpp+flow", "rhpp promote=0", ""} {
		dir := t.TempDir()
		putOutside(t, dir, 0, func(s *eval.Spec) { s.Solver = name })
		s, err := sweepBeside(t, "{agents: 10, seeds: 1}", dir)
		must.Pass(t, err)
		if rows := s.Rows(); rows[0].Name != "rhpp" || rows[1].Name != `"`+name+`"` {
			t.Errorf("the rows are called %s and %s", rows[0].Name, rows[1].Name)
		}
	}
}

func TestABrokenOutsideRunIsNamed(t *testing.T) {
	dir := t.TempDir()
	putOutside(t, dir, 0, func(*eval.Spec) {})
	must.Pass(t, os.WriteFile(filepath.Join(dir, outsideFolder, "cut.json"), []byte(`{"version":`), 0o600))
	_, err := sweepBeside(t, "seeds: 1", dir)
	refused(t, err, "cut.json")
}
