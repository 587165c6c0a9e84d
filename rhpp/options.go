package rhpp

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// Options configure the backbone. Promote 0 with Repair "wait" is the paper's RH-PP.
type Options struct {
	Promote int     `yaml:"promote" help:"how often robots that found no path move to the front and the order is planned again"`
	Repair  string  `yaml:"repair" help:"what makes an infeasible plan safe: pibt or wait"`
	Beta    float64 `yaml:"beta" help:"what a robot without a path adds to the cost of an order"`
	Search  string  `yaml:"search" help:"the single-robot search: wave or sipp"`

	Untangle bool `yaml:"untangle" help:"for the backbone, pibt, wppl and epibt: get long stalled robots moving again, unless repair is wait"`
}

// DefaultOptions returns the options that give the highest throughput.
func DefaultOptions() Options {
	return Options{Promote: 8, Repair: RepairPIBT, Beta: 100, Search: "wave", Untangle: true}
}

// finders are the single-robot searches, by their names in Options.Search.
var finders = map[string]func() search.Finder{
	"wave": func() search.Finder { return new(search.Wave) },
	"sipp": func() search.Finder { return new(search.SIPP) },
}

// newFinder returns the single-robot search. Under a guide there is only one.
func (o Options) newFinder(guide *mapf.Guide) search.Finder {
	if guide != nil {
		return search.NewFinder(guide)
	}
	return finders[o.Search]()
}

// Validate returns an error that names the first bad option.
func (o Options) Validate() error {
	return cmp.Or(
		limit.Range("promote", o.Promote, 0, limit.Promotions),
		limit.Range("beta", o.Beta, 0, 1e9),
		bad.Choice("repair", o.Repair, RepairPIBT, RepairWait),
		bad.Key("search", o.Search, finders),
	)
}
