package eval

import (
	"context"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Priorities shows whom an orderer puts first, as the paper's section 6.1 does.
// A rank is a place in a proposed order, before promotion; 0 is the first.
type Priorities struct {
	Result
	// Done counts the tasks finished after each planning step, until the next.
	Done []int `json:"done"`
	// Pauses are in order of time.
	Pauses []Pause `json:"pauses"`
	// ByCell is the mean rank of the robots that stood on each cell at a planning step; nil if none did.
	ByCell []*float64 `json:"by_cell"`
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
	if err := r.checkSampling(pauses, samples); err != nil {
		return nil, err
	}
	sampler, err := r.newSampler(pauses, samples)
	if err != nil {
		return nil, err
	}
	r.Solver = sampler
	r.Record = true
	result, trace, err := r.Do(ctx)
	if err != nil {
		return nil, err
	}
	done := make([]int, r.Spec.PlanningSteps())
	for _, time := range trace.FinishTimes() {
		done[(time-1)/r.Spec.Period]++ // planning step k executes the times kh+1 to kh+h
	}
	return &Priorities{Result: result, Done: done, Pauses: sampler.pauses, ByCell: sampler.meanByCell()}, nil
}

func (r Run) checkSampling(pauses []int, samples int) error {
	if err := r.Spec.Validate(); err != nil {
		return err
	}
	if err := limit.Range("samples", samples, 1, limit.Orders); err != nil {
		return err
	}
	for _, step := range pauses {
		if err := limit.Range("a planning step to pause at", step, 0, r.Spec.PlanningSteps()-1); err != nil {
			return err
		}
	}
	return nil
}

// sampler is a solver that also draws orders which it does not plan.
type sampler struct {
	solver  *switcher
	probe   rhpp.Solver // only proposes
	pauseAt []int
	pauses  []Pause

	rankSums, visits []float64 // for each cell
}

func (r Run) newSampler(pauses []int, samples int) (*sampler, error) {
	switchAt := r.Spec.SwitchAt
	r.Spec.SwitchAt = 0 // so that the backbone comes bare: the sampler does the switching
	solver, err := r.solver()
	if err != nil {
		return nil, err
	}
	backbone, ok := solver.(*rhpp.Solver)
	if !ok {
		orderers := strings.Join(SolversWhere(SolverInfo.OnBackbone), ", ")
		return nil, bad.Input("%s proposes no priority orders: choose from %s", r.Spec.Solver, orderers)
	}
	cells := r.Warehouse.Grid.Size()
	return &sampler{
		solver:   newSwitcher(backbone, switchAt),
		probe:    rhpp.Solver{Planner: backbone.Planner, K: samples},
		pauseAt:  pauses,
		rankSums: make([]float64, cells),
		visits:   make([]float64, cells),
	}, nil
}

func (s *sampler) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	s.probe.Orderer = s.solver.orderer(p)
	orders, err := s.probe.Propose(p)
	if err != nil {
		return nil, err
	}
	if err := s.probe.Planner.CheckOrders(orders, len(p.Routes)); err != nil {
		return nil, err
	}
	pause := Pause{Step: planningStep(p), Ranks: meanRanks(orders)}
	for robot, rank := range pause.Ranks {
		cell := p.Routes[robot].Start
		pause.Cells = append(pause.Cells, cell)
		s.rankSums[cell] += rank
		s.visits[cell]++
	}
	if slices.Contains(s.pauseAt, pause.Step) {
		s.pauses = append(s.pauses, pause)
	}
	return s.solver.Solve(ctx, p)
}

// meanRanks returns each robot's mean place in one or more orders.
func meanRanks(orders []rhpp.Order) []float64 {
	ranks := make([]float64, len(orders[0]))
	for _, order := range orders {
		for rank, robot := range order {
			ranks[robot] += float64(rank)
		}
	}
	for robot := range ranks {
		ranks[robot] /= float64(len(orders))
	}
	return ranks
}

func (s *sampler) meanByCell() []*float64 {
	means := make([]*float64, len(s.visits))
	for cell, visits := range s.visits {
		if visits > 0 {
			means[cell] = new(s.rankSums[cell] / visits)
		}
	}
	return means
}
