package sweep

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rlrhpp/rlrhpp/guide"
)

// tabled are the keys that a name need not mention: a table shows each, or what it digests.
var tabled = []string{"map", "agents", "window", "orders", mapDigest, policyDigest, guideDigest}

// nameVariants calls each variant after its solver, guide and label. Where those are
// not enough to tell the variants on a map apart, it adds the settings that are:
// "rhpp" and "rhpp promote=0".
func nameVariants(variants []*variant) {
	type key struct{ warehouse, solver, label string }
	namesakes := map[key][]*variant{}
	for _, v := range variants {
		k := key{warehouse: v.warehouse.Name, solver: v.guidedSolver(), label: v.label}
		namesakes[k] = append(namesakes[k], v)
	}
	for _, group := range namesakes {
		keys := untabledDifferences(group)
		for _, v := range group {
			v.name = v.nameWith(keys)
		}
	}
}

// untabledDifferences returns, sorted, the keys on which variants disagree and which no column shows.
func untabledDifferences(variants []*variant) []string {
	keys := map[string]bool{}
	for _, v := range variants {
		for _, key := range v.settings.differences(variants[0].settings) {
			if !slices.Contains(tabled, key) {
				keys[key] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(keys))
}

// nameWith returns the variant's solver and label, and its values for some keys where they are not the usual ones.
func (v *variant) nameWith(keys []string) string {
	name := v.guidedSolver()
	if v.label != "" {
		name += " (" + v.label + ")"
	}
	for _, key := range keys {
		value := v.settings[key]
		usual := value == defaults[key] || key == "threads" && value == "1"
		if !usual {
			name += " " + key + "=" + value
		}
	}
	return name
}

// guidedSolver returns the solver with its guide, if it has one: "rhpp+flow".
func (v *variant) guidedSolver() string {
	if v.spec.Guide == "" {
		return v.spec.Solver
	}
	return v.spec.Solver + "+" + v.spec.Guide
}

func (v *variant) guideName() string { return cmp.Or(v.spec.Guide, guide.None) }

// names lists the distinct names, in the order of the table.
func (s *Sweep) names() (names []string) {
	for _, v := range s.variants {
		if !slices.Contains(names, v.name) {
			names = append(names, v.name)
		}
	}
	return names
}
