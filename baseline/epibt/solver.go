package epibt

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Options are the settings of the solver.
type Options struct {
	// Limit ends the neighbourhood search. A search is one robot going through its operations once.
	// Without a limit there are 30 for each robot and step.
	Limit mapf.Limit
	// Threads is the number of threads; 0 means one for each core. Without a time limit the plans do not depend on it.
	Threads int
	// Untangle takes stalled robots in hand, as rhpp.Untangler does.
	Untangle bool
}

const (
	// usualSearches is the effort for each robot and step if there is no limit.
	usualSearches = 30
	// searchTime is about what a search takes.
	searchTime = 500 * time.Nanosecond
	// roundSearches is the effort for each robot between two divisions of the floor.
	roundSearches = 2
	// A region has about regionRobots robots, or down to fewestRegionRobots if there are threads and time to use.
	regionRobots       = 250
	fewestRegionRobots = 50
	// leastTableTime is what new tables may take in a step, however short the limit.
	leastTableTime = 5 * time.Millisecond
	// batchRobots is the number of robots that a thread takes at a time.
	batchRobots = 32
)

type solver struct {
	options Options
	threads int

	*fleet
	guide     *mapf.Guide
	listers   []*lister   // one for each thread
	searchers []*searcher // likewise
	plan      mapf.Plan
}

// New returns EPIBT. It plans only the steps that are executed, whatever the window.
func New(o Options) mapf.Solver {
	s := &solver{options: o, threads: parallel.Threads(o.Threads)}
	if o.Untangle {
		return &untangling{solver: s}
	}
	return s
}

func (s *solver) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	meter := p.StartMeter(ctx, s.limit(p))
	s.begin(p)
	for step := range p.Period {
		stepSeed := seed.Mix(p.Seed, uint64(step))
		s.prepare(p, stepSeed)
		s.inherit()
		s.improve(&meter, float64(step+1)/float64(p.Period), stepSeed)
		s.takeStep(p)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return &s.plan, nil
}

func (s *solver) limit(p *mapf.Problem) mapf.Limit {
	if s.options.Limit == (mapf.Limit{}) {
		return mapf.Limit{Work: usualSearches * len(p.Routes) * p.Period}
	}
	return s.options.Limit
}

// searches returns about how many the limit allows for each robot and step.
func (s *solver) searches(p *mapf.Problem) float64 {
	limit, searches := s.limit(p), math.Inf(1)
	if limit.Work > 0 {
		searches = float64(limit.Work)
	}
	if limit.Time > 0 {
		searches = min(searches, float64(s.threads)*float64(limit.Time)/float64(searchTime))
	}
	return searches / float64(len(p.Routes)*p.Period)
}

// begin fits the solver to a problem, and starts the plan.
func (s *solver) begin(p *mapf.Problem) {
	robots, costs := len(p.Routes), cmp.Or(p.Guide, p.Grid.UnitGuide())
	if p.Time == 0 || costs != s.guide || robots != s.size() {
		s.guide = costs
		crowding := float64(guide.Crowding(p.Grid, robots))
		s.fleet = newFleet(p.Grid, robots, settingsFor(crowding, s.searches(p), costs.Turns()))
		s.plan = mapf.Plan{Paths: make([]mapf.Path, robots), Facings: make([][]mapf.Direction, robots)}
		s.listers, s.searchers = nil, nil
		for range s.threads {
			s.listers = append(s.listers, newLister(costs, s.length))
			s.searchers = append(s.searchers, &searcher{fleet: s.fleet, rng: seed.New(0)})
		}
	}
	s.place(p.Routes)
	for i, route := range p.Routes {
		s.plan.Paths[i] = append(s.plan.Paths[i][:0], route.Start)
		s.plan.Facings[i] = append(s.plan.Facings[i][:0], route.Facing)
	}
}

// prepare ranks the robots, lists their operations, and lets each hold one.
func (s *solver) prepare(p *mapf.Problem, stepSeed uint64) {
	s.forEachRobot(func(_, i int) {
		r, route := &s.robots[i+1], &p.Routes[i]
		r.observe(route)
		r.key = s.key(r, route)
	})
	s.rank()

	hurried := s.hurry(p)
	s.forEachRobot(func(_, i int) { s.robots[i+1].aim(&p.Routes[i], s.guide, s.length, hurried) })
	s.forEachRobot(func(thread, i int) {
		r := &s.robots[i+1]
		s.listers[thread].list(r, seed.Mix(stepSeed, uint64(i)))
		r.op = r.find(&r.kept)
	})
	s.resume()
}

// hurry returns a test of whether new tables have had their share of a step's time, which is half of what is left.
func (s *solver) hurry(p *mapf.Problem) func() bool {
	if s.options.Limit.Time == 0 {
		return func() bool { return false }
	}
	share := (s.options.Limit.Time - p.Elapsed) / time.Duration(2*p.Period)
	deadline := time.Now().Add(max(share, leastTableTime))
	return func() bool { return time.Now().After(deadline) }
}

// forEachRobot calls visit with the index of each robot's route, on all threads.
func (s *solver) forEachRobot(visit func(thread, i int)) {
	batches := (s.size() + batchRobots - 1) / batchRobots
	parallel.For(batches, s.threads, func(thread, batch int) {
		for i := batch * batchRobots; i < min((batch+1)*batchRobots, s.size()); i++ {
			visit(thread, i)
		}
	})
}

// improve anneals in rounds, until a share of the limit is used.
func (s *solver) improve(meter *mapf.Meter, until float64, stepSeed uint64) {
	rng, from := seed.New(stepSeed), meter.Used()
	for round := uint64(0); meter.Used() < until && !meter.Spent() && !s.regretless(); round++ {
		s.regions.divide(s.fleet, s.regionCount(), rng.Rand)
		temperature := hot * math.Pow(cold/hot, (meter.Used()-from)/(until-from))
		parallel.For(len(s.regions.members), s.threads, func(thread, region int) {
			if meter.Late() {
				return
			}
			searcher := s.searchers[thread]
			searcher.rng.Reset(stepSeed, round, uint64(region))
			searcher.anneal(int32(region), roundSearches*len(s.regions.members[region]), temperature)
		})
		meter.Spend(roundSearches * s.size())
	}
}

func (s *solver) regionCount() int {
	count := max(1, s.size()/regionRobots)
	if s.options.Limit.Time > 0 {
		// Each thread gets equally many.
		count = (count + s.threads - 1) / s.threads * s.threads
	}
	return max(1, min(count, s.size()/fewestRegionRobots))
}

// takeStep adds the first step of each robot's operation to the plan.
func (s *solver) takeStep(p *mapf.Problem) {
	for i := range p.Routes {
		r := &s.robots[i+1]
		r.advance(s.length)
		if done := p.Routes[i].Advance(r.at, r.done); done > r.done {
			r.done, r.age = done, 0
		}
		s.plan.Paths[i] = append(s.plan.Paths[i], r.at)
		s.plan.Facings[i] = append(s.plan.Facings[i], r.facing)
	}
}
