package eval

import (
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Priorities shows whom an orderer puts first, as the paper's section 6.1 does.
// A rank is a place in a proposed order, before promotion; 0 is the first.
type Priorities struct {
	Result
	Done   []int      `json:"done"`    // the tasks finished after each planning step, until the next
	Pauses []Pause    `json:"pauses"`  // in order of time
	ByCell []*float64 `json:"by_cell"` // the mean rank of the robots that stood on each cell at a planning step; nil if none did
}

// Pause is the fleet at one planning step. Each slice has an entry for each robot.
type Pause struct {
	Step  int         `json:"step"`
	Cells []mapf.Cell `json:"cells"`
	Ranks []float64   `json:"ranks"` // means over the sampled orders
}

// Priorities plays the episode, and samples orders at each planning step without
// changing its course. It keeps each robot's mean rank at the given planning steps.
func (r Run) Priorities(ctx context.Context, pauses []int, samples int) (*Priorities, error) {
	s, err := r.newSampler(pauses, samples)
	if err != nil {
		return nil, err
	}
	r.Solver, r.Record = s, true
	result, trace, err := r.Do(ctx)
	if err != nil {
		return nil, err
	}
	found := &Priorities{Result: result, Done: make([]int, r.Spec.PlanningSteps()), Pauses: s.pauses, ByCell: make([]*float64, len(s.sums))}
	for _, task := range trace.Tasks {
		if task.Finished != nil {
			found.Done[(*task.Finished-1)/r.Spec.Period]++
		}
	}
	for c, visits := range s.visits {
		if visits > 0 {
			found.ByCell[c] = new(s.sums[c] / visits)
		}
	}
	return found, nil
}

// sampler is a solver that also draws orders which it does not plan.
type sampler struct {
	*switcher
	probe  rhpp.Solver
	at     []int
	pauses []Pause

	sums, visits []float64 // for each cell
}

func (r Run) newSampler(pauses []int, samples int) (*sampler, error) {
	spec, solver := r.Spec, r.Solver
	err := spec.Validate()
	if err == nil {
		err = limit.Range("samples", samples, 1, limit.Orders)
	}
	for i := 0; err == nil && i < len(pauses); i++ {
		err = limit.Range("a planning step to pause at", pauses[i], 0, spec.PlanningSteps()-1)
	}
	if spec.SwitchAt = 0; err == nil && solver == nil {
		solver, err = NewSolver(r.Warehouse, spec)
	}
	if err != nil {
		return nil, err
	}
	backbone, ok := solver.(*rhpp.Solver)
	if !ok {
		return nil, bad.Input("%s proposes no priority orders: choose rl, rhpp, dq or shortest-first", spec.Solver)
	}
	cells := r.Warehouse.Grid.Size()
	return &sampler{
		switcher: &switcher{backbone, backbone.Orderer, r.Spec.SwitchAt}, probe: rhpp.Solver{Planner: backbone.Planner, K: samples},
		at: pauses, sums: make([]float64, cells), visits: make([]float64, cells),
	}, nil
}

func (s *sampler) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	s.probe.Orderer = s.ready(p).Orderer
	orders, err := s.probe.Propose(p)
	if err == nil {
		err = s.probe.Planner.CheckOrders(orders, len(p.Routes))
	}
	if err != nil {
		return nil, err
	}
	pause := Pause{Step: p.Time / p.Period, Ranks: make([]float64, len(p.Routes))}
	for _, order := range orders {
		for rank, robot := range order {
			pause.Ranks[robot] += float64(rank)
		}
	}
	for robot := range p.Routes {
		cell := p.Routes[robot].Start
		pause.Cells, pause.Ranks[robot] = append(pause.Cells, cell), pause.Ranks[robot]/float64(len(orders))
		s.sums[cell] += pause.Ranks[robot]
		s.visits[cell]++
	}
	if slices.Contains(s.at, pause.Step) {
		s.pauses = append(s.pauses, pause)
	}
	return s.switcher.Solve(ctx, p)
}

// PlanningSteps returns the number of planning steps in the episode of a valid spec.
func (s Spec) PlanningSteps() int { return (s.Steps + s.Period - 1) / s.Period }
