package bridge

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"iter"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/env/moves"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// runOptions are the keys of a CreateRun.
type runOptions struct {
	load.Source `yaml:",inline"`
	eval.Spec   `yaml:",inline"`
	moves.View  `yaml:",inline"`
	Resolve     string `yaml:"resolve"`
	Record      bool   `yaml:"record"`

	givenKeys `yaml:"-"`
}

// run is an eval.Run in which the client decides. The episode plays as a
// coroutine: it runs within a request, and rests while a Question is open.
type run struct {
	limits Limits
	grid   *mapf.Grid

	resume func() (*bridgepb.Question, bool)
	stop   func()
	ask    func(*bridgepb.Question) bool
	given  *bridgepb.Answer // to the last question

	guide        *mapf.Guide // once the client has seen a problem
	guideName    string
	removePolicy func()

	// Once the episode has ended:
	ended, failed bool
	result        eval.Result
	trace         *mapf.Trace
	err           error
}

func (b *batch) createRun(ctx context.Context, c *bridgepb.CreateRun) (*bridgepb.Reply_Spec, error) {
	o, w, err := readRun(c, b.limits)
	if err != nil {
		return nil, err
	}
	bytes := estimate(w, o.Episode, o.Record, 1) + guideBytes(w, o.Episode) + sheetBytes(w, o.View)
	patches := o.Agents * o.Size()
	err = cmp.Or(b.limits.fits("the observations", patches), b.claim.set(usage{1, 1, bytes + patches}))
	if err != nil {
		return nil, err
	}
	given := firstGuide(o.Guide, c.GetCreate())
	r := &run{limits: b.limits, grid: w.Grid, guideName: guideName(given)}
	episode := eval.Run{Warehouse: w, Spec: o.Spec, Record: o.Record}
	if !isBuiltIn(r.guideName) { // a run would take the name for a path
		site := guideSite{warehouse: w, episode: o.Episode}
		episode.Spec.Guide = r.guideName
		episode.Guide, err = site.newGuide(ctx, given, o.Spec.Resolve(w).GuideStrength)
		if err != nil {
			return nil, err
		}
	}
	if c.Solves {
		episode.Solver, err = newClientSolver(r, o)
		if err != nil {
			return nil, err
		}
	}
	if c.GetCreate().GetSchedules() {
		episode.Scheduler = clientScheduler{run: r, turning: o.Turning}
	}
	spec, err := r.spec(c, o, episode)
	if err != nil {
		return nil, err
	}
	r.removePolicy, err = stagePolicy(&episode.Spec, c.GetCreate().GetFiles()[o.Policy])
	if err != nil {
		return nil, err
	}
	r.resume, r.stop = iter.Pull(func(ask func(*bridgepb.Question) bool) {
		r.ask = ask
		r.result, r.trace, r.err = episode.Do(ctx)
		r.result.Solver = spec.Spec.Settings["solver"]
	})
	b.run = r
	return spec, nil
}

func readRun(c *bridgepb.CreateRun, limits Limits) (runOptions, *layout.Warehouse, error) {
	o := runOptions{Source: load.Source{Map: load.DefaultMap}, Spec: eval.DefaultSpec(), Resolve: moves.ResolveNone}
	o.Agents, o.Radius = notGiven, moves.DefaultView(false).Radius
	if c.GetSolves() {
		o.Period = 1
	}
	if err := decodeOptions(c.GetCreate().GetOptions(), &o); err != nil {
		return o, nil, err
	}
	w, err := newWarehouse(o.Source, cmp.Or(c.GetCreate(), &bridgepb.Create{}), limits)
	if err != nil {
		return o, nil, err
	}
	if o.Agents == notGiven {
		o.Agents = load.Agents(w, eval.DefaultSpec().Agents)
	}
	o.applyRules(&o.Rules, &o.Episode, w)
	if takesPart(c) {
		if err := sweep.CheckOutsideName(c.Name); err != nil {
			return o, nil, err
		}
	}
	checked := o.Spec
	if c.Solves {
		o.Solver = c.Name
		// A client has no row in the table of solvers, and is refused no guide or rule.
		checked.Solver, checked.Turning = eval.DefaultSpec().Solver, false
	} else if o.Resolve != moves.ResolveNone || len(o.Channels) > 0 {
		return o, nil, bad.Input("resolve and channels are for a solver of your own, not for %s", o.Solver)
	}
	o.Threads = usableThreads(o.Threads)
	return o, w, cmp.Or(limits.admitSpec(checked), o.View.Validate())
}

// takesPart reports whether the client of a run decides anything.
func takesPart(c *bridgepb.CreateRun) bool { return c.GetSolves() || c.GetCreate().GetSchedules() }

// spec describes a new run to its client.
func (r *run) spec(c *bridgepb.CreateRun, o runOptions, episode eval.Run) (*bridgepb.Reply_Spec, error) {
	encoded, err := encodeOptions(o)
	if err != nil {
		return nil, err
	}
	settings := sweep.OutsideSettings(episode.Warehouse, episode.Spec)
	if takesPart(c) && !c.Solves {
		settings["solver"], settings["planner"] = c.Name, o.Solver
	}
	if o.Resolve != moves.ResolveNone {
		settings["resolve"] = o.Resolve
	}
	return &bridgepb.Reply_Spec{Spec: &bridgepb.Spec{
		Options:    encoded,
		Map:        r.grid.Lines(),
		MaxMessage: uint64(r.limits.MaxMessage) * mebibyte,
		Units:      o.Units(),
		Settings:   settings,
	}}, nil
}

func (r *run) answer(request *bridgepb.Request) (*bridgepb.Reply, error) {
	var reply bridgepb.Reply
	var err error
	switch kind := request.Kind.(type) {
	case *bridgepb.Request_Answer:
		return r.proceed(kind.Answer)
	case *bridgepb.Request_Measure:
		reply.Kind, err = r.limits.measure(r.grid, kind.Measure.GetCells())
	case *bridgepb.Request_GetGuide:
		reply.Kind = describeGuide(r.guideName, r.guide)
	case *bridgepb.Request_Trace:
		reply.Kind, err = traceReply(r.trace, 0)
	default:
		err = errUnknownRequest
	}
	return &reply, err
}

// proceed plays on with an answer, up to the next question or to the end.
func (r *run) proceed(answer *bridgepb.Answer) (*bridgepb.Reply, error) {
	if r.ended {
		return nil, status.Error(codes.FailedPrecondition, "the run has ended")
	}
	r.given = answer
	if question, asks := r.resume(); asks {
		return &bridgepb.Reply{Kind: &bridgepb.Reply_Question{Question: question}}, nil
	}
	r.ended, r.failed = true, r.err != nil
	if r.failed && r.given.GetKind() != nil {
		return nil, bad.Input("%w", r.err) // the simulator blames a plan on its solver, which here is the client
	}
	if r.failed {
		return nil, r.err
	}
	text, err := json.Marshal(r.result)
	return &bridgepb.Reply{Kind: &bridgepb.Reply_Result{Result: text}}, err
}

var errClientLeft = errors.New("the client has left")

// consult waits for the client's answer to a question. Only the episode calls it.
func (r *run) consult(question *bridgepb.Question) (*bridgepb.Answer, error) {
	if !r.ask(question) {
		return nil, errClientLeft
	}
	return r.given, nil
}

func (r *run) close() {
	if r != nil {
		r.stop()
		r.removePolicy()
	}
}
