package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
)

// settings is all that decides the results of a run besides its seed: the values
// of its YAML keys, and digests of the files that it reads.
type settings map[string]string

const (
	mapDigest    = "map_digest"
	policyDigest = "policy_digest"
	guideDigest  = "guide_digest"
)

// version1Keys are the settings that a reader of version 1 knows.
var version1Keys = []string{
	"agents", "beta", "map", mapDigest, "orders", "period", "policy", policyDigest, "potential", "priority", "promote",
	"repair", "search", "solver", "steps", "suboptimality", "swap", "switch_at", "threads", "time_limit", "window",
	"work_limit",
}

// stored returns the settings as a record holds them, and the version that it needs.
// A later key is left out where it has its default, so a run that needs none is of version 1.
func (s settings) stored() (kept settings, version int) {
	kept, version = settings{}, 1
	for key, value := range s {
		switch {
		case slices.Contains(version1Keys, key):
			kept[key] = value
		case value != defaults[key]:
			kept[key] = value
			version = recordVersion
		}
	}
	return kept, version
}

// describe returns the settings of a spec.
func describe(spec eval.Spec) settings {
	var values map[string]any
	text, _ := yaml.Marshal(spec) // a Spec is plain data
	_ = yaml.Unmarshal(text, &values)
	s := settings{}
	for key, value := range values {
		s[key] = fmt.Sprint(value)
	}
	delete(s, "seed")
	return s
}

var defaults = describe(eval.DefaultSpec())

// differences returns the keys on which two settings disagree, sorted.
func (s settings) differences(other settings) []string {
	both := maps.Clone(s)
	maps.Copy(both, other)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(both)), func(key string) bool { return s[key] == other[key] })
}

// complete adds the default of each key that the release which saved s did not have.
func (s settings) complete() settings {
	all := maps.Clone(defaults)
	maps.Copy(all, s)
	return all
}

// identity is equal for settings that give the same run. Files count by what
// they hold, not by where they are, so another machine may keep them elsewhere.
func (s settings) identity() string {
	all := s.complete()
	all["map"] = filepath.Base(all["map"])
	if all[policyDigest] != "" || all[guideDigest] != "" {
		delete(all, "policy")
	}
	if all[guideDigest] != "" {
		delete(all, "guide")
	}
	return fmt.Sprintf("%q", all)
}

func digestWarehouse(w *layout.Warehouse) string {
	exits := make([]byte, w.Grid.Size())
	for _, c := range w.Grid.Cells() {
		exits[c] = byte(w.Grid.Exits(c))
	}
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode([]any{w.Grid.Lines(), exits, w.Starts, w.FixedStarts, w.Tasks})
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}
