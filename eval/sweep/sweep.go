package sweep

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// Sweep is a checked list of runs, and their results so far.
type Sweep struct {
	// Notes say what the user should know and would not see in the results.
	Notes []string

	options  Options
	cores    int
	variants []*variant
	runs     []*Run
	outside  []*Run  // those that other programs have played
	folder   *folder // nil unless results are saved
	play     func(context.Context, eval.Run) (eval.Result, error)
}

// variant is one combination of settings: a row of the table.
type variant struct {
	warehouse *layout.Warehouse
	spec      eval.Spec
	settings  settings
	identity  string   // of the settings
	label     string   // the user's
	name      string   // in tables: see nameVariants
	seeds     []uint64 // none if another program has played its runs

	outsideOrders int // the K of such runs
}

// Run is one episode of a sweep.
type Run struct {
	Number int   // its place in the whole sweep, from 1
	Done   bool  // whether Record holds its measurements, and not only its settings
	Err    error // why it failed, if it did
	Record

	variant *variant
}

func (r *Run) String() string { return fmt.Sprintf("%s, seed %d", r.variant, r.Seed) }

func (v *variant) String() string {
	name := cmp.Or(v.name, v.spec.Solver)
	text := fmt.Sprintf("%s on %s, %d robots, w %s", name, v.warehouse.Name, v.spec.Agents, v.spec.Window)
	if k := v.orders(); k > 0 {
		text += fmt.Sprintf(", K %d", k)
	}
	return text
}

// orders returns K, or 0 if the solver has none.
func (v *variant) orders() int {
	if eval.OnBackbone(v.spec.Solver) {
		return v.spec.Orders
	}
	return v.outsideOrders
}

// New lists the runs of a sweep, each once, and checks that every one can begin.
func New(c Config) (*Sweep, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	cores := min(parallel.Threads(c.Threads), runtime.GOMAXPROCS(0), runtime.NumCPU())
	s := &Sweep{options: c.Options, cores: cores, play: play}
	x := expander{sites: map[load.Source]site{}, known: map[string]*variant{}, admit: c.Admit}
	for _, g := range c.Groups {
		if err := x.add(g); err != nil {
			return nil, err
		}
	}
	s.variants = x.ordered()
	own := s.variants
	if err := s.addOutside(c.Outside); err != nil {
		return nil, err
	}
	nameVariants(s.variants)
	s.nameOutside()
	if c.Against != "" && s.basis(c.Against) == nil {
		return nil, bad.Choice("solver to compare against", c.Against, s.names()...)
	}
	for _, v := range own {
		s.addRuns(v)
		if caveat := v.spec.LeagueCaveat(v.warehouse); caveat != "" {
			s.note("%s", caveat)
		}
	}
	s.noteUnusedWeights()
	return s, nil
}

// addRuns lists a run for each seed of a variant.
func (s *Sweep) addRuns(v *variant) {
	if v.spec.Threads > s.cores {
		s.note("Runs with a time limit get %d of the %d threads asked for: there are no more.", s.cores, v.spec.Threads)
	}
	slices.Sort(v.seeds)
	record := v.record()
	for _, seed := range slices.Compact(v.seeds) {
		record.Seed = seed
		s.runs = append(s.runs, &Run{Number: len(s.runs) + 1, Record: record, variant: v})
	}
}

// noteUnusedWeights names each map that has weights, and no run with them as its guide.
func (s *Sweep) noteUnusedWeights() {
	guides := map[*layout.Warehouse][]string{}
	for _, v := range s.variants {
		guides[v.warehouse] = append(guides[v.warehouse], v.spec.Guide)
	}
	for _, v := range s.variants {
		if note := load.UnusedWeights(v.warehouse, guides[v.warehouse]...); note != "" {
			s.note("%s", note)
		}
	}
}

func (s *Sweep) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.Notes, text) {
		s.Notes = append(s.Notes, text)
	}
}

// Title returns the heading for the sweep's tables, if it has one.
func (s *Sweep) Title() string { return s.options.Title }

// Runs returns the runs in their fixed order: by map, fleet, group, solver, guide, window, K and seed.
func (s *Sweep) Runs() []*Run { return s.runs }

// Records returns the results of the runs that are done, in the order of Runs, with the outside ones among them.
func (s *Sweep) Records() []Record {
	records := []Record{}
	for _, run := range s.done() {
		records = append(records, run.Record)
	}
	return records
}

// Shard returns the i-th of n even shares of the runs: those numbered i, i+n, i+2n and so on.
func (s *Sweep) Shard(i, n int) []*Run {
	inAnother := func(run *Run) bool { return n < 1 || (run.Number-1)%n != i-1 }
	return slices.DeleteFunc(slices.Clone(s.runs), inAnother)
}
