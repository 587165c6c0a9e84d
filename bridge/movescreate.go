package bridge

import (
	"cmp"
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/env/moves"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// movesOptions are the keys of a part of a CreateMoves.
type movesOptions struct {
	load.Source   `yaml:",inline"`
	moves.Config  `yaml:",inline"`
	Rules         env.Rules `yaml:"rules,omitempty"`
	Guide         string    `yaml:"guide"`
	GuideStrength float64   `yaml:"guide_strength"`
	Record        bool      `yaml:"record"`
	Threads       int       `yaml:"threads"`

	givenKeys `yaml:"-"`
}

// part is what the environments of one configuration share.
type part struct {
	options   movesOptions
	warehouse *layout.Warehouse
	guide     *mapf.Guide
	scheduled bool // by the client
}

func (b *batch) createMoves(ctx context.Context, c *bridgepb.CreateMoves) (*bridgepb.Reply_Spec, error) {
	envs := int(c.GetEnvs())
	if len(c.GetParts()) < 1 || len(c.Parts) > envs {
		return nil, bad.Input("%d environments cannot be made from %d configurations", envs, len(c.GetParts()))
	}
	if err := within("environments", envs, b.limits.MaxEnvs, "max-envs"); err != nil {
		return nil, err
	}
	m := &movesBatch{limits: b.limits}
	needed := usage{batches: 1, envs: envs}
	for k, create := range c.Parts {
		p, err := readPart(create, b.limits)
		if err != nil {
			return nil, err
		}
		if err := m.add(p); err != nil {
			return nil, err
		}
		needed.bytes += p.bytes((envs - k + len(c.Parts) - 1) / len(c.Parts))
		if err := b.claim.set(needed); err != nil {
			return nil, err
		}
	}
	frames := 2 * envs * (128 + m.agents*(8+m.view.Size())) // a Transition may hold two
	needed.bytes += frames
	if err := cmp.Or(b.limits.fits("the observations of a step", frames+1024), b.claim.set(needed)); err != nil {
		return nil, err
	}
	for k, p := range m.parts {
		site := guideSite{warehouse: p.warehouse, episode: p.options.Episode, threads: m.threads, made: b.made}
		if err := p.makeGuide(ctx, site, firstGuide(p.options.Guide, c.Parts[k])); err != nil {
			return nil, err
		}
	}
	if err := m.populate(envs); err != nil {
		return nil, err
	}
	b.moves = m
	return m.spec()
}

func readPart(c *bridgepb.Create, limits Limits) (*part, error) {
	o := movesOptions{Source: load.Source{Map: load.DefaultMap}, Config: moves.DefaultConfig()}
	o.Agents, o.Channels = notGiven, nil
	if err := decodeOptions(c.GetOptions(), &o); err != nil {
		return nil, err
	}
	w, err := newWarehouse(o.Source, c, limits)
	if err != nil {
		return nil, err
	}
	if o.Agents == notGiven {
		o.Agents = load.Agents(w, env.DefaultEpisode().Agents)
	}
	o.applyRules(&o.Rules, &o.Episode, w)
	if o.Channels == nil {
		o.Channels = moves.DefaultView(o.Turning).Channels
	}
	return &part{options: o, warehouse: w, scheduled: c.GetSchedules()}, cmp.Or(
		o.Rules.Validate(),
		o.Validate(),
		limit.Range("guide_strength", o.GuideStrength, 0, 100),
		limit.Range("threads", o.Threads, 0, limit.Threads),
		limits.admitEpisode(o.Episode),
	)
}

func (l Limits) admitEpisode(e env.Episode) error {
	return cmp.Or(
		within("agents", e.Agents, l.MaxAgents, "max-agents"),
		within("window", e.Window, l.MaxWindow, "max-window"),
	)
}

// bytes returns roughly what so many environments of the part need, with their experts and without their frames.
func (p *part) bytes(envs int) int {
	o := p.options
	bytes := estimate(p.warehouse, o.Episode, o.Record, envs) + envs*sheetBytes(p.warehouse, o.View)
	if o.Turning || o.Guide != "" && o.Guide != guide.None {
		bytes += guideBytes(p.warehouse, o.Episode)
	}
	return bytes
}

// sheetBytes returns the most that a moves.Observer needs for its pictures of the whole map.
func sheetBytes(w *layout.Warehouse, view moves.View) int {
	return (4 + len(view.Units())) * (w.Grid.Rows() + view.Side()) * (w.Grid.Cols() + view.Side())
}

func (p *part) makeGuide(ctx context.Context, site guideSite, given *bridgepb.Guide) (err error) {
	p.options.Guide = guideName(given)
	p.guide, err = site.newGuide(ctx, given, p.options.GuideStrength)
	return err
}

func (p *part) newEnv() (*moves.Env, error) {
	e, err := moves.New(p.warehouse, p.options.Config)
	if err != nil {
		return nil, err
	}
	if err := prepare(e.Simulator(), p.options.Record, p.scheduled); err != nil {
		return nil, err
	}
	return e, e.Simulator().SetGuide(p.guide)
}

// add takes in a part. The first one decides the patch and the threads.
func (m *movesBatch) add(p *part) error {
	view := p.options.View
	if m.parts == nil {
		m.view, m.threads = view, usableThreads(p.options.Threads)
		m.crew = parallel.NewCrew(m.threads)
	}
	if view.Radius != m.view.Radius || !slices.Equal(view.Channels, m.view.Channels) {
		return bad.Input("the environments of a batch need the same radius and channels, not %v and %v", m.view, view)
	}
	m.parts = append(m.parts, p)
	m.agents = max(m.agents, p.options.Agents)
	return nil
}

// populate makes the environments, and gives each its share of the batch's arrays.
func (m *movesBatch) populate(envs int) error {
	m.moves = make([]moves.Move, envs*m.agents)
	m.rewards = make([]float32, envs*m.agents)
	for i := range envs {
		p := m.parts[i%len(m.parts)]
		e, err := p.newEnv()
		if err != nil {
			return err
		}
		first, end := i*m.agents, i*m.agents+p.options.Agents
		m.envs = append(m.envs, &member{Env: e, part: p, moves: m.moves[first:end], rewards: m.rewards[first:end]})
	}
	m.drawIn(make([]uint8, envs*m.agents*m.view.Size()))
	return nil
}

// drawIn makes the environments draw their patches in some memory from now on.
func (m *movesBatch) drawIn(patches []uint8) {
	m.patches = patches
	size := m.view.Size()
	for i, e := range m.envs {
		e.patches = patches[i*m.agents*size:][:len(e.moves)*size]
	}
}

// spec describes a new batch to its client.
func (m *movesBatch) spec() (*bridgepb.Reply_Spec, error) {
	observations := m.observations()
	spec := &bridgepb.Spec{
		MaxMessage:  uint64(m.limits.MaxMessage) * mebibyte,
		Observation: &bridgepb.Array{Type: observations.Type, Shape: observations.Shape[1:]},
		Units:       m.view.Units(),
	}
	for _, p := range m.parts {
		encoded, err := encodeOptions(p.options)
		if err != nil {
			return nil, err
		}
		spec.Parts = append(spec.Parts, &bridgepb.Spec{Options: encoded, Map: p.warehouse.Grid.Lines()})
	}
	return &bridgepb.Reply_Spec{Spec: spec}, nil
}
