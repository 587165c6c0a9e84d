package sweep

import (
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/guide"
)

// basis returns the variants that a value of Options.Against picks. It is a name, a solver or a label,
// or failing that one of those followed by settings: "rhpp guide=none orders=1".
func (s *Sweep) basis(against string) map[*variant]bool {
	for _, picks := range []func(*variant, string) bool{(*variant).answersTo, (*variant).fits} {
		picked := map[*variant]bool{}
		for _, v := range s.variants {
			if picks(v, against) {
				picked[v] = true
			}
		}
		if len(picked) > 0 {
			return picked
		}
	}
	return nil
}

// answersTo reports whether a word is the variant's name, label or solver, the last with or without its guide.
func (v *variant) answersTo(word string) bool {
	return slices.Contains([]string{v.name, v.label, v.spec.Solver, v.guidedSolver()}, word)
}

// fits reports whether the variant answers to the beginning of a text, and has the settings that follow.
func (v *variant) fits(text string) bool {
	words := strings.Fields(text)
	for len(words) > 1 {
		key, value, isSetting := strings.Cut(words[len(words)-1], "=")
		if !isSetting {
			break
		}
		if !v.has(strings.ReplaceAll(key, "-", "_"), value) {
			return false
		}
		words = words[:len(words)-1]
	}
	return len(words) > 0 && v.answersTo(strings.Join(words, " "))
}

func (v *variant) has(key, value string) bool {
	own, known := v.settings[key]
	return known && own == value || key == "guide" && value == guide.None && own == ""
}
