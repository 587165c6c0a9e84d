package sweep

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/guide"
)

// expander turns groups into distinct variants. It loads each warehouse once.
type expander struct {
	sites    map[load.Source]site
	known    map[string]*variant // by map name and identity
	variants []*variant
	admit    func(eval.Run) error
}

// site is a loaded warehouse.
type site struct {
	*layout.Warehouse
	digest string
}

func (x *expander) add(g Group) error {
	for _, name := range g.Map {
		source := g.Source
		source.Map = name
		at, err := x.site(source)
		if err != nil {
			return err
		}
		for _, spec := range g.specs(at.Warehouse) {
			if err := spec.Validate(); err != nil {
				return err
			}
			v, err := x.variant(at, essentials(spec, g.RunThreads), g.Label)
			if err != nil {
				return err
			}
			for i := range uint64(g.Seeds) {
				v.seeds = append(v.seeds, g.Seed+i)
			}
		}
	}
	return nil
}

// fleets returns the numbers of robots, or if none is set the usual one.
func (g Group) fleets(usual int) []int {
	if g.Agents == nil {
		return []int{usual}
	}
	return g.Agents
}

// guides returns the names of the guides, or if there is no list the one of Spec.
func (g Group) guides() []string {
	if g.Guide == nil {
		return []string{g.Spec.Guide}
	}
	return g.Guide
}

// specs returns the combinations of a group on one map. The last list varies fastest.
func (g Group) specs(w *layout.Warehouse) []eval.Spec {
	specs := []eval.Spec{g.WithRules(w, g.keeps)}
	specs = vary(specs, g.fleets(load.Agents(w, g.Spec.Agents)), func(s *eval.Spec, n int) { s.Agents = n })
	specs = vary(specs, g.Solver, func(s *eval.Spec, name string) { s.Solver = name })
	specs = vary(specs, g.guides(), func(s *eval.Spec, name string) { s.Guide = name })
	specs = vary(specs, g.Window, func(s *eval.Spec, w env.Window) { s.Window = w })
	return vary(specs, g.Orders, func(s *eval.Spec, k int) { s.Orders = k })
}

// vary returns each spec with each value of one setting.
func vary[T any](specs []eval.Spec, values []T, set func(*eval.Spec, T)) (varied []eval.Spec) {
	for _, spec := range specs {
		for _, value := range values {
			set(&spec, value)
			varied = append(varied, spec)
		}
	}
	return varied
}

// essentials resets what the solver does not read, so that specs which differ only there are one.
func essentials(spec eval.Spec, runThreads int) eval.Spec {
	solver := eval.DescribeSolver(spec.Solver)
	if !solver.OnBackbone() && !solver.Chooses() {
		spec.Orders, spec.SwitchAt = 1, 0
	}
	if !spec.ReadsPolicy() {
		spec.Policy = ""
	}
	if spec.Guide == guide.None && !solver.Chooses() { // left empty, it would be chosen
		spec.Guide = ""
	}
	if spec.Guide == "" && !solver.Chooses() {
		spec.GuideStrength = 0
	}
	spec.Threads = 1
	if spec.TimeLimit > 0 { // only then do threads change the result
		spec.Threads = runThreads
	}
	return spec
}

func (x *expander) site(source load.Source) (site, error) {
	if at, ok := x.sites[source]; ok {
		return at, nil
	}
	w, err := load.Warehouse(source)
	if err != nil {
		return site{}, err
	}
	at := site{Warehouse: w, digest: digestWarehouse(w)}
	name := w.Name
	for n := 2; x.taken(at); n++ {
		w.Name = fmt.Sprintf("%s (%d)", name, n)
	}
	x.sites[source] = at
	return at, nil
}

// taken reports whether a different warehouse has the same name.
func (x *expander) taken(at site) bool {
	for _, other := range x.sites {
		if other.Name == at.Name && other.digest != at.digest {
			return true
		}
	}
	return false
}

// variant returns the variant of some settings, which it adds if they are new.
func (x *expander) variant(at site, spec eval.Spec, label string) (*variant, error) {
	if x.admit != nil {
		if err := x.admit(eval.Run{Warehouse: at.Warehouse, Spec: spec}); err != nil {
			return nil, err
		}
	}
	v := &variant{warehouse: at.Warehouse, spec: spec, settings: describe(spec), label: label}
	v.settings["map"] = at.Name
	v.settings[mapDigest] = at.digest
	if err := v.addDigest(policyDigest, eval.PolicyDigest); err != nil {
		return nil, err
	}
	if err := v.addDigest(guideDigest, eval.GuideDigest); err != nil {
		return nil, err
	}
	v.identity = v.settings.identity()
	key := at.Name + v.identity
	if known, ok := x.known[key]; ok {
		return known, nil
	}
	if err := check(eval.Run{Warehouse: v.warehouse, Spec: spec}); err != nil {
		return nil, fmt.Errorf("%s on %s: %w", spec.Solver, at.Name, err)
	}
	x.known[key] = v
	x.variants = append(x.variants, v)
	return v, nil
}

// addDigest adds a digest to the variant's settings, unless it has nothing to digest.
func (v *variant) addDigest(key string, digestOf func(*layout.Warehouse, eval.Spec) (string, error)) error {
	digest, err := digestOf(v.warehouse, v.spec)
	if digest != "" {
		v.settings[key] = digest
	}
	return err
}

func check(run eval.Run) error {
	defer func() { _ = recover() }() // the run itself will report it, and spare the others
	return run.Check()
}

// ordered puts the variants of one map and fleet side by side.
func (x *expander) ordered() []*variant {
	slices.SortStableFunc(x.variants, byMapAndFleet(x.variants))
	return x.variants
}

// byMapAndFleet compares variants. It keeps the maps in the order in which they first appear in a list.
func byMapAndFleet(variants []*variant) func(a, b *variant) int {
	place := map[string]int{} // of each map's first variant
	for i, v := range slices.Backward(variants) {
		place[v.warehouse.Name] = i
	}
	return func(a, b *variant) int {
		return cmp.Or(place[a.warehouse.Name]-place[b.warehouse.Name], a.spec.Agents-b.spec.Agents)
	}
}
