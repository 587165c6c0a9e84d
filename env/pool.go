package env

import (
	"context"
	"fmt"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Pool steps many environments of one configuration on several threads. They
// write their observations straight into its batch buffers, also when one of
// them is reset, stepped or restored on its own.
type Pool struct {
	Envs []*Env

	// The fields of each rhpp.Observation, one environment after another.
	Lengths []int32
	Paths   []mapf.Cell
	Values  []float32
	// Results holds the outcome of each environment's part in the last Step.
	Results []Result

	threads int
	crew    *parallel.Crew // made on first use, so that a Pool written as a literal works too
}

// NewPool returns a pool of some size. With 0 threads it uses one for each core.
// Its environments share the guide that config names.
func NewPool(w *layout.Warehouse, config Config, size, threads int) (*Pool, error) {
	if size < 1 {
		return nil, bad.Input("a pool needs at least one environment, not %d", size)
	}
	p := &Pool{threads: parallel.Threads(threads)}
	for range size {
		e, err := newUnguided(w, config)
		if err != nil {
			return nil, err
		}
		p.Envs = append(p.Envs, e)
	}
	guide, err := p.Envs[0].config.loadGuide(w, threads)
	if err != nil {
		return nil, err
	}
	if err := p.SetGuide(guide); err != nil {
		return nil, err
	}
	robots := size * config.Agents
	p.Lengths = make([]int32, robots)
	p.Paths = make([]mapf.Cell, robots*config.PathLength)
	p.Values = make([]float32, robots*config.View().FeatureWidth())
	p.Results = make([]Result, size)
	for i, e := range p.Envs {
		e.obs.Lengths = share(p.Lengths, i, size)
		e.obs.Paths = share(p.Paths, i, size)
		e.obs.Values = share(p.Values, i, size)
	}
	return p, nil
}

// share returns the i-th of n equal parts of a buffer.
func share[T any](buffer []T, i, n int) []T {
	length := len(buffer) / n
	return buffer[i*length : (i+1)*length : (i+1)*length]
}

// Reset begins an episode in each environment, with its seed.
func (p *Pool) Reset(seeds []uint64) error {
	if len(seeds) != len(p.Envs) {
		return bad.Input("%d seeds for %d environments", len(seeds), len(p.Envs))
	}
	return p.each(func(i int, e *Env) error { return e.Reset(seeds[i]) })
}

// Step gives each environment its action; one whose action is nil sits out, with
// a zero Result. If any action is refused, no environment changes.
func (p *Pool) Step(ctx context.Context, actions [][]rhpp.Order) error {
	if len(actions) != len(p.Envs) {
		return bad.Input("%d actions for %d environments", len(actions), len(p.Envs))
	}
	for i, e := range p.Envs {
		if actions[i] == nil {
			continue
		}
		if err := e.Check(actions[i]); err != nil {
			return fmt.Errorf("environment %d: %w", i, err)
		}
	}
	return p.each(func(i int, e *Env) (err error) {
		if actions[i] == nil {
			p.Results[i] = Result{}
			return nil
		}
		p.Results[i], err = e.Step(ctx, actions[i])
		return err
	})
}

// Anticipate lets the threads that are awake after a Step begin on the next, while the caller waits for
// its actions. That changes no result. Until stop has returned, the environments may only be read through
// the pool's buffers, and until the next Step none may be changed through its Simulator.
func (p *Pool) Anticipate() (stop func()) {
	return p.workers().Meanwhile(len(p.Envs), func(i int) {
		if e := p.Envs[i]; e.sim.ready() == nil {
			e.planner.Anticipate(e.sim.Problem())
		}
	})
}

func (p *Pool) workers() *parallel.Crew {
	if p.crew == nil {
		p.crew = parallel.NewCrew(p.threads)
	}
	return p.crew
}

func (p *Pool) each(do func(i int, e *Env) error) error {
	return p.workers().Try(len(p.Envs), func(i int) error {
		if err := do(i, p.Envs[i]); err != nil {
			return fmt.Errorf("environment %d: %w", i, err)
		}
		return nil
	})
}
