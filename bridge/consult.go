package bridge

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/moves"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/policy"
)

// expertOptions are the keys of a Consult.
type expertOptions struct {
	eval.Tuning `yaml:",inline"`
	Solver      string     `yaml:"solver"`
	Orders      int        `yaml:"orders"`
	Window      env.Window `yaml:"window"`
}

// consult returns the moves that a solver would make in each environment.
func (m *movesBatch) consult(ctx context.Context, c *bridgepb.Consult) (*bridgepb.Reply_Moves, error) {
	changed := !proto.Equal(c, m.consulted)
	experts := make([]*moves.Expert, len(m.envs))
	advice := make([]moves.Move, len(m.moves))
	err := m.crew.Try(len(m.envs), func(i int) (err error) {
		e := m.envs[i]
		if !e.running() || ctx.Err() != nil {
			return ctx.Err()
		}
		experts[i] = e.expert
		if changed || e.expert == nil {
			experts[i], err = m.newExpert(e.part, c)
			if err != nil {
				return err
			}
		}
		advised, err := experts[i].Moves(ctx, e.Simulator().Problem())
		copy(advice[i*m.agents:], advised)
		return err
	})
	if err != nil {
		return nil, err
	}
	m.consulted = c
	for i, e := range m.envs {
		e.expert = experts[i]
	}
	return &bridgepb.Reply_Moves{Moves: array(advice, len(m.envs), m.agents)}, nil
}

// newExpert returns the solver of a Consult for one episode of a part. It plans under the part's guide.
func (m *movesBatch) newExpert(p *part, c *bridgepb.Consult) (*moves.Expert, error) {
	spec := eval.DefaultSpec()
	o := expertOptions{Tuning: spec.Tuning, Solver: "auto", Orders: spec.Orders, Window: p.options.Window}
	if err := decodeOptions(c.GetOptions(), &o); err != nil {
		return nil, err
	}
	if o.GuideStrength != 0 || o.Threads != 0 {
		return nil, bad.Input("guide_strength and threads are options of the environment, not of its expert")
	}
	spec.Episode, spec.Tuning = p.options.Episode, o.Tuning
	spec.Solver, spec.Orders, spec.Window = o.Solver, o.Orders, o.Window
	spec.Threads = max(1, m.threads/len(m.envs))
	spec.Guide = guide.None
	if eval.DescribeSolver(spec.Solver).TakesGuide {
		spec.Guide = p.options.Guide // only to choose the policy: the problem brings the guide itself
	}
	if err := m.limits.admitSpec(spec); err != nil {
		return nil, err
	}
	remove, err := stagePolicy(&spec, c.GetCheckpoint())
	if err != nil {
		return nil, err
	}
	defer remove()
	solver, err := eval.NewSolver(p.warehouse, spec)
	if err != nil {
		return nil, err
	}
	return moves.NewExpert(solver, int(spec.Resolve(p.warehouse).Window)), nil
}

func (l Limits) admitSpec(spec eval.Spec) error {
	return cmp.Or(
		spec.Validate(),
		l.admitEpisode(spec.Episode),
		within("orders", spec.Orders, l.MaxOrders, "max-orders"),
	)
}

// stagePolicy makes sure that a spec's policy is no path of the client's choosing. Solvers read
// paths, so the content of a checkpoint is written to one of the server's own, until remove is called.
func stagePolicy(spec *eval.Spec, checkpoint []byte) (remove func(), err error) {
	if len(checkpoint) == 0 {
		return func() {}, checkShipped(spec.Policy)
	}
	if _, err := policy.Decode(checkpoint); err != nil {
		return nil, err
	}
	folder, err := os.MkdirTemp("", "rlrhpp-policy-")
	if err != nil {
		return nil, err
	}
	remove = func() { _ = os.RemoveAll(folder) }
	spec.Policy = filepath.Join(folder, "checkpoint")
	if err := os.WriteFile(spec.Policy, checkpoint, 0o600); err != nil {
		remove()
		return nil, err
	}
	return remove, nil
}

// checkShipped refuses the name of a policy that a solver would take for a path.
func checkShipped(name string) error {
	if name == "" || slices.Contains(checkpoints.Names(), name) {
		return nil
	}
	shipped := strings.Join(checkpoints.Names(), ", ")
	return bad.Input("policy %q is neither a file of the client nor a shipped policy (%s)", name, shipped)
}
