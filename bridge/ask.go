package bridge

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// ask returns the K orders that a built-in orderer would give in each environment.
func (b *batch) ask(ctx context.Context, ask *bridgepb.Ask) (*bridgepb.Reply_Orders, error) {
	envs, k, agents := len(b.pool.Envs), int(ask.GetOrders()), b.options.Agents
	err := cmp.Or(
		within("orders", k, b.limits.MaxOrders, "max-orders"),
		limit.Range("orders", k, 1, limit.Orders),
		b.limits.fits("the orders", 4*envs*k*agents),
	)
	if err != nil {
		return nil, err
	}
	asked, err := b.orderersFor(ask.Orderer)
	if err != nil {
		return nil, err
	}

	// An environment outside an episode keeps the robots in the order of their numbers.
	robots := make([]int32, envs*k*agents)
	for n := range robots {
		robots[n] = int32(n % agents)
	}
	err = parallel.Try(envs, len(asked.threads), func(worker, i int) error {
		if !b.running(i) || ctx.Err() != nil {
			return ctx.Err()
		}
		orders, err := b.pool.Envs[i].Ask(asked.threads[worker], k)
		copy(robots[i*k*agents:], slices.Concat(orders...))
		return err
	})
	if err != nil {
		return nil, err
	}
	b.orderers = asked
	return &bridgepb.Reply_Orders{Orders: array(robots, envs, k, agents)}, nil
}

// orderers is an orderer as a client named it, made once for each thread.
type orderers struct {
	named   *bridgepb.Orderer
	guided  bool // which decides the default policy
	threads []rhpp.Orderer
}

// orderersFor returns the orderers of a name, or if that is nil of the last name.
func (b *batch) orderersFor(named *bridgepb.Orderer) (orderers, error) {
	guided := slices.ContainsFunc(b.pool.Envs, func(e *env.Env) bool { return e.Simulator().Problem().Guide != nil })
	if named == nil && b.orderers.threads != nil && guided == b.orderers.guided {
		return b.orderers, nil
	}
	made := orderers{named: cmp.Or(named, b.orderers.named), guided: guided}
	usual := eval.BestPolicy(b.warehouse, guided)
	if b.options.Turning {
		usual = eval.TurningPolicy
	}
	next, err := ordererSource(b.warehouse, made.named, usual)
	if err != nil {
		return made, err
	}
	for range min(b.options.Threads, len(b.pool.Envs)) {
		orderer, err := next()
		if err != nil {
			return made, err
		}
		made.threads = append(made.threads, orderer)
	}
	return made, nil
}

// ordererSource returns a function that makes a new orderer at each call. Usual is the default policy.
func ordererSource(w *layout.Warehouse, o *bridgepb.Orderer, usual string) (func() (rhpp.Orderer, error), error) {
	if o.GetSource() != nil && !eval.DescribeSolver(o.Solver).ReadsPolicy {
		readers := eval.SolversWhere(func(s eval.SolverInfo) bool { return s.ReadsPolicy })
		return nil, bad.Input("only the solver %s takes a policy, not %q", strings.Join(readers, " or "), o.Solver)
	}
	if source, ok := o.GetSource().(*bridgepb.Orderer_Checkpoint); ok {
		checkpoint, err := policy.Decode(source.Checkpoint)
		if err != nil {
			return nil, err
		}
		next := func() (rhpp.Orderer, error) { return checkpoint.Actor.NewWorker(), nil }
		return next, checkpoint.Actor.Architecture().CheckMap(w.Grid.Rows(), w.Grid.Cols())
	}
	if err := checkShipped(o.GetPolicy()); err != nil {
		return nil, err
	}
	name := cmp.Or(o.GetPolicy(), usual)
	return func() (rhpp.Orderer, error) { return eval.NewOrderer(w, o.GetSolver(), name) }, nil
}
