package load

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// GuideRequest names a guide for a fleet.
type GuideRequest struct {
	// Name is one of guide.Methods, or else the path of a guide file or of a map with weights.
	// The empty name and guide.None ask for no guide.
	Name     string
	Robots   int
	Turning  bool         // the robots have to turn
	Pooled   bool         // they get their tasks from a pool
	Model    *guide.Model // for the method learned; nil is the shipped one
	History  string       // the path of a trace or a task list, whose legs replace the warehouse's Demand
	Reading  Reading      // of the history
	Strength float64      // see guide.WithStrength; 0 means 1. GuideFile ignores it
	Threads  int          // 0 means one for each core; the guide is the same
}

// NamesFile reports whether the request's name is taken for a path.
func (r GuideRequest) NamesFile() bool { return !r.none() && !slices.Contains(guide.Methods(), r.Name) }

func (r GuideRequest) none() bool { return r.Name == "" || r.Name == guide.None }

// Guide returns the guide that a request names on a warehouse, or nil for none.
func Guide(ctx context.Context, w *layout.Warehouse, r GuideRequest) (*mapf.Guide, error) {
	file, err := GuideFile(ctx, w, r)
	if file == nil || err != nil {
		return nil, err
	}
	if r.Strength != 0 && r.Strength != 1 {
		file.Costs = guide.WithStrength(file.Costs, r.Strength)
	}
	return mapf.NewGuide(w.Grid, file.Costs)
}

// GuideFile is Guide with all that a guide file holds.
func GuideFile(ctx context.Context, w *layout.Warehouse, r GuideRequest) (*guide.File, error) {
	switch {
	case r.none():
		return nil, nil
	case r.NamesFile():
		return readGuide(w, r)
	}
	demand, err := r.Demand(w)
	if err != nil {
		return nil, err
	}
	made := guide.Origin{Method: r.Name, Map: w.Name, Robots: r.Robots, History: r.History}
	if r.Name == guide.MethodLearned {
		if r.Model == nil {
			r.Model = guide.ShippedFor(r.Turning)
		}
		made.Model = r.Model.Digest()
	}
	costs, flows, err := guide.Recipe{Method: r.Name, Model: r.Model, Threads: r.Threads}.Make(ctx, demand)
	if err != nil {
		return nil, err
	}
	return &guide.File{Grid: w.Grid, Made: made, Costs: costs, Flows: flows}, nil
}

func readGuide(w *layout.Warehouse, r GuideRequest) (*guide.File, error) {
	f, err := text.Read(r.Name, limit.FileBytes)
	if errors.Is(err, fs.ErrNotExist) {
		methods := strings.Join(guide.Methods(), ", ")
		return nil, bad.Input("guide %q is neither a file nor one of %s, %s", r.Name, guide.None, methods)
	}
	if err != nil {
		return nil, err
	}
	content, err := format.AsTable(f.Name, f.Text)
	if err != nil {
		return nil, err
	}
	return guide.ParseFile(f.Name, content, w.Grid, r.Robots)
}

// Demand returns the traffic for which the request's guide is made: that of its history, or else the warehouse's.
func (r GuideRequest) Demand(w *layout.Warehouse) (guide.Demand, error) {
	if r.History == "" {
		demandOf := w.Demand
		if r.Pooled {
			demandOf = w.PoolDemand
		}
		demand := demandOf(r.Robots)
		demand.Turning = r.Turning
		return demand, nil
	}
	tours, err := r.Reading.ReadHistory(r.History, w.Grid, r.Robots)
	if err != nil {
		return guide.Demand{}, err
	}
	demand := guide.Demand{Grid: w.Grid, Robots: r.Robots, Turning: r.Turning}
	for _, tour := range tours {
		tour = slices.Compact(tour)
		for i := 1; i < len(tour); i++ {
			demand.Legs = append(demand.Legs, guide.Leg{From: tour[i-1], To: tour[i]})
		}
	}
	if len(demand.Legs) == 0 {
		return guide.Demand{}, bad.Input("%s: it shows no traffic: no robot goes from goal to goal", r.History)
	}
	return demand, nil
}

// UnusedWeights returns a note for the user if a warehouse's map has weights
// and none of the named guides is that file. Otherwise it returns "".
func UnusedWeights(w *layout.Warehouse, guides ...string) string {
	isTheMap := func(name string) bool { return GuideRequest{Name: name}.NamesFile() && sameFile(name, w.Name) }
	if !w.Weighted || slices.ContainsFunc(guides, isTheMap) {
		return ""
	}
	return fmt.Sprintf("The weights in %s are not used: to plan with them, add --guide %[1]s.", w.Name)
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
