package bridge

import (
	"context"
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// unnamed is the name of a guide that came as bare costs, or in a snapshot.
const unnamed = "custom"

func isMethod(name string) bool { return slices.Contains(guide.Methods(), name) }

func isBuiltIn(name string) bool { return name == "" || name == guide.None || isMethod(name) }

// bringsGuides reports whether a request may change the guides of a batch that exists.
func bringsGuides(r *bridgepb.Request) bool {
	return r.GetRestore() != nil || len(r.GetReset_().GetGuides()) > 0 || len(r.GetStep().GetThen().GetGuides()) > 0
}

// firstGuide returns the guide of a Create, whose option guide is name.
func firstGuide(name string, c *bridgepb.Create) *bridgepb.Guide {
	first := &bridgepb.Guide{Name: name}
	if content, sent := c.Files[name]; sent {
		first.Source = &bridgepb.Guide_File{File: content}
	}
	if c.Costs != nil {
		first.Source = &bridgepb.Guide_Costs{Costs: c.Costs}
	}
	return first
}

// newGuides returns the guides that a Reset gives, by environment. It changes no environment.
func (b *batch) newGuides(ctx context.Context, r *bridgepb.Reset) (map[uint32]*mapf.Guide, error) {
	guides := map[uint32]*mapf.Guide{}
	for _, given := range r.GetGuides() {
		if len(given.GetEnvs()) == 0 {
			return nil, bad.Input("a new guide must list its environments")
		}
		read, err := b.readGuide(ctx, given.GetGuide())
		if bad.IsInput(err) {
			return nil, fmt.Errorf("environment %d: %w", given.Envs[0], err)
		}
		if err != nil {
			return nil, err
		}
		for _, i := range given.Envs {
			_, seeded := r.Seeds[i]
			if _, twice := guides[i]; twice || !seeded {
				return nil, bad.Input("environment %d can get one new guide, and only with a seed", i)
			}
			guides[i] = read
		}
	}
	return guides, nil
}

// readGuide returns a guide that the environments will accept, or nil for none, and holds it.
func (b *batch) readGuide(ctx context.Context, given *bridgepb.Guide) (*mapf.Guide, error) {
	name := guideName(given)
	if name == guide.None {
		return nil, nil
	}
	if held := b.guides.byMethod[name]; held != nil {
		return held, nil
	}
	if err := b.reserve(len(b.guides.all) + 1); err != nil {
		return nil, err
	}
	site := guideSite{warehouse: b.warehouse, episode: b.options.Episode, threads: b.options.Threads, made: b.made}
	read, err := site.newGuide(ctx, given, 1)
	if err != nil {
		return nil, err
	}
	spare, err := env.NewSimulator(b.warehouse, b.options.Episode)
	if err != nil {
		return nil, err
	}
	if err := spare.SetGuide(read); err != nil {
		return nil, err
	}
	return read, b.holdGuide(read, name)
}

// getGuide describes the guide of one environment.
func (b *batch) getGuide(i uint32) (*bridgepb.Reply_Guide, error) {
	if err := b.checkIndices(i); err != nil {
		return nil, err
	}
	current := b.pool.Envs[i].Guide()
	return describeGuide(b.guides.name(current), current), nil
}

func describeGuide(name string, g *mapf.Guide) *bridgepb.Reply_Guide {
	reply := &bridgepb.Guide{Name: name}
	if g != nil && name != guide.None { // robots that turn have one of unit costs even so
		var costs []float32
		for _, moves := range g.Costs().Moves {
			costs = append(costs, moves[:]...)
		}
		reply.Source = &bridgepb.Guide_Costs{Costs: array(costs, g.Grid().Rows(), g.Grid().Cols(), 5)}
	}
	return &bridgepb.Reply_Guide{Guide: reply}
}
