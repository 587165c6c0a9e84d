package bridge

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/checkpoints"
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
	orderers := b.orderers
	if ask.Orderer != nil || orderers == nil {
		orderers, err = newOrderers(b.warehouse, ask.Orderer, min(b.options.Threads, envs))
		if err != nil {
			return nil, err
		}
	}

	// An environment outside an episode keeps the robots in the order of their numbers.
	robots := make([]int32, envs*k*agents)
	for n := range robots {
		robots[n] = int32(n % agents)
	}
	err = parallel.Try(envs, len(orderers), func(worker, i int) error {
		if !b.running(i) || ctx.Err() != nil {
			return ctx.Err()
		}
		orders, err := b.pool.Envs[i].Ask(orderers[worker], k)
		copy(robots[i*k*agents:], slices.Concat(orders...))
		return err
	})
	if err != nil {
		return nil, err
	}
	b.orderers = orderers
	return &bridgepb.Reply_Orders{Orders: array(robots, envs, k, agents)}, nil
}

// newOrderers returns one orderer for each thread.
func newOrderers(w *layout.Warehouse, o *bridgepb.Orderer, threads int) ([]rhpp.Orderer, error) {
	next, err := ordererSource(w, o)
	if err != nil {
		return nil, err
	}
	orderers := make([]rhpp.Orderer, threads)
	for i := range orderers {
		orderers[i], err = next()
		if err != nil {
			return nil, err
		}
	}
	return orderers, nil
}

// ordererSource returns a function that makes a new orderer at each call.
func ordererSource(w *layout.Warehouse, o *bridgepb.Orderer) (func() (rhpp.Orderer, error), error) {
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
	// NewOrderer would take any other name for a path.
	if name := o.GetPolicy(); name != "" && !slices.Contains(checkpoints.Names(), name) {
		shipped := strings.Join(checkpoints.Names(), ", ")
		return nil, bad.Input("policy %q is neither a file of the client nor a shipped policy (%s)", name, shipped)
	}
	return func() (rhpp.Orderer, error) { return eval.NewOrderer(w, o.GetSolver(), o.GetPolicy()) }, nil
}
