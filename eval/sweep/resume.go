package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// runKey is some settings as text, with a seed.
type runKey struct {
	settings string
	seed     uint64
}

// key is that of the run's Record, without the work of deriving it.
func (r *Run) key() runKey { return runKey{r.variant.identity, r.Seed} }

func (r Record) key() runKey { return runKey{settings(r.Settings).identity(), r.Seed} }

// keyAmong is key, but a record from before untangling also stands for a run that turns it off.
func (r Record) keyAmong(wanted map[runKey]bool) runKey {
	if r.HasProgress() || wanted[r.key()] {
		return r.key()
	}
	r.Settings = settings(r.Settings).complete()
	r.Settings["untangle"] = "false"
	return r.key()
}

// place is what a reader of a table would take a run to be.
func (r Record) place() runKey {
	s := r.Settings
	columns := []string{s["map"], s["agents"], s["solver"], s["guide"], s["window"], s["orders"]}
	return runKey{fmt.Sprintf("%q", columns), r.Seed}
}

// adopt marks the runs done for which there is a record with the same settings.
// If a run is still to do and a record in its place has other settings, the user
// is resuming something else, and adopt changes nothing.
func (s *Sweep) adopt(source string, records []Record) error {
	wanted := map[runKey]bool{}
	for _, run := range s.runs {
		wanted[run.key()] = true
	}
	found := map[runKey]Record{}  // by key
	strays := map[runKey]Record{} // the records of no run, by place
	strayCount := 0
	for _, record := range slices.Backward(records) { // of two records of a run, the first counts
		if key := record.keyAmong(wanted); wanted[key] {
			found[key] = record
		} else {
			strays[record.place()] = record
			strayCount++
		}
	}
	var adopted []*Run
	for _, run := range s.runs {
		if run.Done {
			continue
		}
		if _, ok := found[run.key()]; ok {
			adopted = append(adopted, run)
		} else if stray, ok := strays[run.place()]; ok {
			return bad.Input("%s holds %s, with %s: restore that, or use another folder",
				source, run, changes(stray.Settings, run.variant.settings))
		}
	}
	for _, run := range adopted {
		record := found[run.key()]
		record.Map, record.Guide = run.Map, run.Guide // the files may have been elsewhere
		run.Result, run.Threads = record.Result, record.Threads
		run.Done = true
	}
	if strayCount > 0 {
		s.note("%d of the results in %s are not part of this sweep: they stay there, and are left out of its tables.",
			strayCount, source)
	}
	return s.folder.save(adopted...)
}

// changes says how saved settings differ from the present ones.
func changes(saved, now settings) string {
	var parts []string
	saved = saved.complete()
	for _, key := range saved.differences(now) {
		switch key {
		case mapDigest:
			parts = append(parts, "a different map, starts or tasks")
		case policyDigest:
			parts = append(parts, "a different policy")
		case guideDigest:
			parts = append(parts, "a different guide")
		default:
			parts = append(parts, fmt.Sprintf("%s %q and not %q", key, saved[key], now[key]))
		}
	}
	return strings.Join(parts, ", ")
}
