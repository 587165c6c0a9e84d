package load

import (
	"context"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// GuideRequest names a guide for a fleet.
type GuideRequest struct {
	// Name is one of guide.Methods. The empty name and guide.None ask for no guide.
	Name    string
	Robots  int
	Model   *guide.Model // for the method learned; nil is the shipped one
	Threads int          // 0 means one for each core; the guide is the same
}

// Guide returns the guide that a request names on a warehouse, or nil for none.
func Guide(ctx context.Context, w *layout.Warehouse, r GuideRequest) (*mapf.Guide, error) {
	if r.Name == "" || r.Name == guide.None {
		return nil, nil
	}
	recipe := guide.Recipe{Method: r.Name, Model: r.Model, Threads: r.Threads}
	costs, _, err := recipe.Make(ctx, w.Demand(r.Robots))
	if err != nil {
		return nil, err
	}
	return mapf.NewGuide(w.Grid, costs)
}
