package sweep

import (
	"maps"
	"slices"
)

// tabled are the keys that a name need not mention: a table has a column for each, or for what it digests.
var tabled = []string{"map", "agents", "window", "orders", mapDigest, policyDigest}

// nameVariants calls each variant after its solver and label. Where those are
// not enough to tell the variants on a map apart, it adds the settings that are:
// "rhpp" and "rhpp promote=0".
func nameVariants(variants []*variant) {
	namesakes := map[[3]string][]*variant{}
	for _, v := range variants {
		key := [3]string{v.warehouse.Name, v.spec.Solver, v.label}
		namesakes[key] = append(namesakes[key], v)
	}
	for _, group := range namesakes {
		telling := map[string]bool{}
		for _, v := range group {
			for _, key := range v.settings.differences(group[0].settings) {
				telling[key] = !slices.Contains(tabled, key)
			}
		}
		for _, v := range group {
			if v.name = v.spec.Solver; v.label != "" {
				v.name += " (" + v.label + ")"
			}
			for _, key := range slices.Sorted(maps.Keys(telling)) {
				if value := v.settings[key]; telling[key] && value != defaults[key] && (key != "threads" || value != "1") {
					v.name += " " + key + "=" + value
				}
			}
		}
	}
}

// answersTo reports whether a word is the variant's name, solver or label.
func (v *variant) answersTo(word string) bool {
	return word == v.name || word == v.spec.Solver || word == v.label
}

// names lists the distinct names, in the order of the table.
func (s *Sweep) names() (names []string) {
	for _, v := range s.variants {
		if !slices.Contains(names, v.name) {
			names = append(names, v.name)
		}
	}
	return names
}
