package sweep

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
)

// outsideFolder is where, in a folder of results, other programs put the runs that they have
// played: one Record in each JSON file. Those programs so need no lock, and may replace a run.
const outsideFolder = "outside"

// OutsideSettings returns the Record.Settings for a run that another program plays. See Config.Outside.
func OutsideSettings(w *layout.Warehouse, spec eval.Spec) map[string]string {
	spec.Threads = 1
	if spec.Guide == guide.None {
		spec.Guide = ""
	}
	s := describe(spec)
	s["map"] = w.Name
	s[mapDigest] = digestWarehouse(w)
	stored, _ := s.stored()
	return stored
}

var outsideName = regexp.MustCompile(`^[\pL\pN_][\pL\pN_.-]{0,63}$`)

// CheckOutsideName refuses a name that could pass for a solver of ours, or for one with a guide or settings.
func CheckOutsideName(name string) error {
	switch {
	case slices.Contains(eval.Solvers(), name):
		return bad.Input("%s is the name of a built-in solver: give the run another", name)
	case !outsideName.MatchString(name):
		return bad.Input("the name of a run has up to 64 letters, digits and the signs _ . -, unlike %q", name)
	}
	return nil
}

// addOutside gives the sweep a row for the outside runs of each setting that meet the tasks of its own runs.
func (s *Sweep) addOutside(folders []string) error {
	own := slices.Clone(s.variants)
	variants := map[string]*variant{} // by identity
	listed := map[runKey]bool{}
	for _, folder := range folders {
		records, err := readOutside(folder)
		if err != nil {
			return err
		}
		unpaired := 0
		for _, record := range records {
			key := record.outsideKey()
			at := slices.IndexFunc(own, record.pairsWith)
			if at < 0 {
				unpaired++
				continue
			}
			if variants[key.settings] == nil {
				variants[key.settings] = own[at].beside(record)
				s.variants = append(s.variants, variants[key.settings])
			}
			if !listed[key] {
				listed[key] = true
				s.outside = append(s.outside, &Run{Done: true, Record: record, variant: variants[key.settings]})
			}
		}
		if unpaired > 0 {
			s.note("%d of the runs in %s are left out: no run of this sweep has their map, fleet, rules and seed.",
				unpaired, filepath.Join(folder, outsideFolder))
		}
	}
	slices.SortFunc(s.outside, func(a, b *Run) int {
		return cmp.Or(cmp.Compare(a.Solver, b.Solver), cmp.Compare(a.variant.identity, b.variant.identity),
			cmp.Compare(a.Seed, b.Seed))
	})
	return nil
}

// outsideKey is Record.key, but a map counts by its content alone, since a program may hold it under any name.
func (r Record) outsideKey() runKey {
	r.Settings = maps.Clone(r.Settings)
	delete(r.Settings, "map")
	return r.key()
}

// readOutside returns the outside runs of a folder. A path that is no such folder has none.
func readOutside(folder string) ([]Record, error) {
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return nil, nil
	}
	dir := filepath.Join(folder, outsideFolder)
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, bad.Input("%w", err)
	}
	var records []Record
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".json" {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		record, err := readOutsideRun(path)
		if err != nil {
			return nil, bad.Input("%s: %w", path, err)
		}
		records = append(records, record)
	}
	return records, nil
}

func readOutsideRun(path string) (Record, error) {
	file, err := os.Open(path)
	if err != nil {
		return Record{}, err
	}
	defer file.Close()
	records, _, err := readRecords("line", file)
	if err != nil {
		return Record{}, err
	}
	if len(records) != 1 {
		return Record{}, errors.New("the file must hold one run, on one line")
	}
	record := records[0]
	record.Solver = record.Settings["solver"]
	if CheckOutsideName(record.Solver) != nil {
		record.Solver = strconv.Quote(record.Solver) // so that it passes for nothing else
	}
	var window env.Window
	return record, window.UnmarshalText([]byte(record.Settings["window"]))
}

// solverChoices are the keys of an episode that change how it is played, and not its tasks or rules.
var solverChoices = []string{"window", "period", "scheduler", "robust"}

// pairsWith reports whether a variant has a run with the record's warehouse, fleet, rules and seed.
func (r Record) pairsWith(v *variant) bool {
	if r.Settings[mapDigest] != v.settings[mapDigest] || !slices.Contains(v.seeds, r.Seed) {
		return false
	}
	rules := config.Keys(new(env.Episode))
	return !slices.ContainsFunc(settings(r.Settings).complete().differences(v.settings), func(key string) bool {
		return slices.Contains(rules, key) && !slices.Contains(solverChoices, key)
	})
}

// beside returns the variant of an outside run that pairs with v.
func (v *variant) beside(r Record) *variant {
	other := &variant{warehouse: v.warehouse, settings: settings(r.Settings).complete(), outsideOrders: r.Orders}
	other.identity = r.outsideKey().settings
	other.settings["map"] = v.warehouse.Name
	other.spec = eval.Spec{Episode: v.spec.Episode, Solver: r.Solver, Guide: r.Settings["guide"]}
	_ = other.spec.Window.UnmarshalText([]byte(r.Settings["window"])) // it was checked when it was read
	return other
}

// nameOutside gives each outside run what its variant knows of it, once that has a name.
func (s *Sweep) nameOutside() {
	for _, run := range s.outside {
		known := run.variant.record()
		run.Map, run.Agents, run.Steps = known.Map, known.Agents, known.Steps
		run.Name, run.Window = known.Name, known.Window
	}
}

// done returns the runs that are done. The outside ones follow the sweep's own on the same map and fleet.
func (s *Sweep) done() []*Run {
	runs := slices.DeleteFunc(slices.Concat(s.runs, s.outside), func(run *Run) bool { return !run.Done })
	compare := byMapAndFleet(s.variants)
	slices.SortStableFunc(runs, func(a, b *Run) int { return compare(a.variant, b.variant) })
	return runs
}
