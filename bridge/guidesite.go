package bridge

import (
	"context"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// guideSite is a warehouse and a fleet, for which it turns a client's messages into guides.
type guideSite struct {
	warehouse *layout.Warehouse
	episode   env.Episode
	threads   int
	made      *madeGuides // the server's
}

// guideName returns the name by which a client's guide goes.
func guideName(given *bridgepb.Guide) string {
	name := given.GetName()
	switch {
	case given.GetCosts() != nil && isBuiltIn(name), name == "" && given.GetSource() != nil:
		return unnamed
	case name == "":
		return guide.None
	}
	return name
}

// newGuide returns a client's guide, or nil for none. A strength of 0 means 1.
func (s guideSite) newGuide(ctx context.Context, given *bridgepb.Guide, strength float64) (*mapf.Guide, error) {
	name := guideName(given)
	if name == guide.None {
		return nil, nil
	}
	costs, err := s.readCosts(ctx, name, given)
	if err != nil {
		return nil, err
	}
	if strength != 0 && strength != 1 {
		costs = guide.WithStrength(costs, strength)
	}
	return mapf.NewGuide(s.warehouse.Grid, costs)
}

// readCosts returns the costs of a method or of what the client has sent. It opens no file.
func (s guideSite) readCosts(ctx context.Context, name string, given *bridgepb.Guide) (mapf.Costs, error) {
	grid, robots := s.warehouse.Grid, s.episode.Agents
	if isMethod(name) {
		request := load.GuideRequest{Robots: robots, Turning: s.episode.Turning, Pooled: s.episode.TaskPool > 0}
		demand, err := request.Demand(s.warehouse)
		if err != nil {
			return mapf.Costs{}, err
		}
		return s.made.costs(ctx, guide.Recipe{Method: name, Threads: s.threads}, demand)
	}
	switch source := given.GetSource().(type) {
	case *bridgepb.Guide_Costs:
		costs := guide.Plain(grid, robots)
		return costs, readMoveCosts(source.Costs, grid, costs.Moves)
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

// readMoveCosts decodes FLOAT32 [rows, cols, 5] into moves.
func readMoveCosts(a *bridgepb.Array, g *mapf.Grid, moves [][5]float32) error {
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
