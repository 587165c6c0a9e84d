package rhpp

import (
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp/internal/lns"
)

// Improver is the backbone's large neighbourhood search, for the plans of any
// solver. It reuses its memory, so one goroutine uses it at a time.
type Improver struct {
	search *lns.Search
	anneal bool
}

// The mean loss, in steps, that annealing accepts at first, without a guide
// and under one. Each measured best from 0 to 5.
const (
	heat       = 2.5
	guidedHeat = 1.5
)

// NewImprover returns a search that runs on some threads; 0 means one for each core.
// With anneal it also accepts small losses, fewer and fewer as its limit is used up.
func NewImprover(threads int, anneal bool) *Improver {
	return &Improver{search: lns.New(threads), anneal: anneal}
}

// Improve lowers the summed cost of a plan until the meter, which must have a limit,
// is spent or no robot is delayed. Each path must end at its last goal or at the end
// of the window, and be free of conflicts with the others, unless plan.Failed marks it.
// A robot whose route says Stay parks where its path ends; its window should be mapf.Unbounded.
//
// It points plan.Paths and plan.Failed at memory that is valid until the next call.
func (i *Improver) Improve(p *mapf.Problem, plan *mapf.Plan, meter *mapf.Meter) {
	switch {
	case !i.anneal:
	case p.Guide == nil:
		i.search.Heat = heat
	default:
		i.search.Heat = guidedHeat
	}
	i.search.Improve(p, plan, meter)
}
