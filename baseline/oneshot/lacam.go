package oneshot

import (
	"errors"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/lacam"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

const (
	// guidedTries is the number of plans that are made along the guide paths.
	guidedTries = 3
	// firstRound is the searches for each robot in the first round of refinement. Each later round has twice as many.
	firstRound = 16
	// movesPerSearch is the robots' moves that LaCAM* may generate in a round, for each search of the refinement.
	// So it gets most of the time with a few robots, where it can finish its proof, and little with many.
	movesPerSearch = 16
)

// The random streams of one run.
const (
	streamScatter = iota
	streamGuided
	streamRefine
)

// LaCAM returns LaCAM* (Okumura, 2023), with two of the ways in which lacam3 (Okumura, 2024) improves its
// plan: scattered guide paths, and neighbourhood search. It is complete within its memory.
//
// It goes on until the limit, or until it has proved its plan optimal. It also ends when
// LaCAM* has used up its memory, and the latter half of all the work has gained nothing.
func LaCAM() Solver {
	return Solver{func(p *mapf.Problem, meter *mapf.Meter) (answer, error) {
		a := &anytime{problem: p, meter: meter}
		err := a.run()
		return a.best, err
	}}
}

// anytime is one run of LaCAM.
type anytime struct {
	problem *mapf.Problem
	meter   *mapf.Meter
	best    answer // its paths end with their last arrivals
	cost    int    // of best
}

func (a *anytime) run() error {
	exact, err := a.newSearch(nil, a.problem.Seed)
	if err != nil {
		return err
	}
	result := exact.Find(a.meter)
	switch {
	case result.Paths != nil:
		a.offer(result.Paths)
	case result.Proved:
		return errors.New("no plan exists: every configuration that the robots can reach was searched")
	case result.OutOfMemory:
		return errMemory
	default:
		return errSpent
	}
	if !result.Proved {
		if err := a.followGuides(2 * a.meter.Work()); err != nil {
			return err
		}
	}
	for work := firstRound * len(a.problem.Routes); !result.Proved && !a.meter.Spent(); work *= 2 {
		before := a.cost
		a.refine(work)
		result = a.prove(exact, work*movesPerSearch/len(a.problem.Routes))
		if result.OutOfMemory && a.cost == before {
			break
		}
	}
	a.best.optimal = result.Proved
	return nil
}

func (a *anytime) newSearch(prefer func(int, mapf.Cell) mapf.Cell, seed uint64) (*lacam.Search, error) {
	p := lacam.Problem{Grid: a.problem.Grid, Prefer: prefer, Seed: seed}
	for _, route := range a.problem.Routes {
		p.Robots = append(p.Robots, lacam.Robot{Start: route.Start, Goal: route.Goals[0]})
	}
	return lacam.New(p)
}

// offer copies a plan, if it is the first or costs less than the best.
func (a *anytime) offer(paths []mapf.Path) {
	sum := 0
	for i, path := range paths {
		sum += a.problem.Routes[i].Cost(path)
	}
	if paths == nil || a.best.paths != nil && sum >= a.cost {
		return
	}
	a.cost = sum
	a.best.paths = make([]mapf.Path, len(paths))
	for i, path := range paths {
		arrival := a.problem.Routes[i].Cost(path)
		a.best.paths[i] = slices.Clone(path[:arrival+1])
	}
}

// followGuides offers the first plans of searches that prefer scattered paths, and have some steps each.
func (a *anytime) followGuides(steps int) error {
	guides := scatter(a.problem, seed.New(a.problem.Seed, streamScatter).Rand, a.meter)
	for try := uint64(0); try < guidedTries && !a.meter.Spent(); try++ {
		search, err := a.newSearch(guides.next, seed.Mix(a.problem.Seed, streamGuided, try))
		if err != nil {
			return err
		}
		part := a.meter.Part(steps)
		a.offer(search.Find(&part).Paths)
		a.meter.Spend(part.Work())
	}
	return nil
}

// refine gives some searches to neighbourhood search from the best plan, if its reservations fit in memory.
func (a *anytime) refine(searches int) {
	longest := slices.MaxFunc(a.best.paths, func(p, q mapf.Path) int { return len(p) - len(q) })
	if affordTable(a.problem.Grid, len(longest)) != nil {
		return
	}
	p := *a.problem
	p.Seed = seed.Mix(p.Seed, streamRefine, uint64(searches))
	plan := mapf.Plan{Paths: a.best.paths}
	part := a.meter.Part(searches)
	const threads, anneal = 1, true
	rhpp.NewImprover(threads, anneal).Improve(&p, &plan, &part)
	a.meter.Spend(part.Work())
	a.offer(plan.Paths)
}

// prove gives some steps to LaCAM*'s search for a plan that costs less than the best.
func (a *anytime) prove(exact *lacam.Search, steps int) lacam.Result {
	part := a.meter.Part(steps)
	result := exact.Improve(&part, a.cost)
	a.meter.Spend(part.Work())
	a.offer(result.Paths)
	return result
}
