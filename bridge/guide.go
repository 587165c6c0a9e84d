package bridge

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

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
	name := given.GetName()
	switch {
	case given.GetCosts() != nil && isBuiltIn(name):
		name = unnamed
	case name == "" && given.GetSource() != nil:
		name = unnamed
	case name == "" || name == guide.None:
		return nil, nil
	case b.guides.byMethod[name] != nil:
		return b.guides.byMethod[name], nil
	}
	if err := b.reserve(len(b.guides.all) + 1); err != nil {
		return nil, err
	}
	costs, err := b.readCosts(ctx, name, given)
	if err != nil {
		return nil, err
	}
	read, err := mapf.NewGuide(b.warehouse.Grid, costs)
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

// readCosts returns the costs of a method or of what the client has sent. It opens no file.
func (b *batch) readCosts(ctx context.Context, name string, given *bridgepb.Guide) (mapf.Costs, error) {
	grid, robots := b.warehouse.Grid, b.options.Agents
	if isMethod(name) {
		return b.made.costs(ctx, guide.Recipe{Method: name, Threads: b.options.Threads}, b.warehouse.Demand(robots))
	}
	switch source := given.GetSource().(type) {
	case *bridgepb.Guide_Costs:
		costs := guide.Plain(grid, robots)
		return costs, readMoves(source.Costs, grid, costs.Moves)
	case *bridgepb.Guide_File:
		file, err := guide.ParseFile(name, source.File, grid, robots)
		if err != nil {
			return mapf.Costs{}, err
		}
		return file.Costs, nil
	}
	builtIn := guide.None + ", " + strings.Join(guide.Methods(), ", ")
	return mapf.Costs{}, bad.Input("guide %q is neither a file of the client nor one of %s", name, builtIn)
}

// readMoves decodes FLOAT32 [rows, cols, 5] into moves.
func readMoves(a *bridgepb.Array, g *mapf.Grid, moves [][5]float32) error {
	shape := []uint32{uint32(g.Rows()), uint32(g.Cols()), 5}
	switch {
	case !slices.Equal(a.GetShape(), shape):
		return bad.Input("the costs of a guide must have the shape %v (rows; columns; "+
			"up, right, down, left and wait), not %v", shape, a.GetShape())
	case a.Type != bridgepb.Array_FLOAT32:
		return bad.Input("the costs of a guide must be FLOAT32, not %v", a.Type)
	case len(a.Data) != binary.Size(moves):
		return bad.Input("costs of shape %v cannot have %d bytes", shape, len(a.Data))
	}
	_, err := binary.Decode(a.Data, binary.LittleEndian, moves)
	return err
}

// getGuide describes the guide of one environment.
func (b *batch) getGuide(i uint32) (*bridgepb.Reply_Guide, error) {
	if err := b.checkIndices(i); err != nil {
		return nil, err
	}
	current := b.pool.Envs[i].Guide()
	reply := &bridgepb.Guide{Name: b.guides.name(current)}
	if current != nil {
		grid := b.warehouse.Grid
		var costs []float32
		for _, moves := range current.Costs().Moves {
			costs = append(costs, moves[:]...)
		}
		reply.Source = &bridgepb.Guide_Costs{Costs: array(costs, grid.Rows(), grid.Cols(), 5)}
	}
	return &bridgepb.Reply_Guide{Guide: reply}, nil
}
