package eval

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// guided reports whether the spec names a guide.
func (s Spec) guided() bool { return s.Guide != "" && s.Guide != guide.None }

func (s Spec) validateGuide() error {
	if !s.guided() {
		return nil
	}
	return s.checkTakesGuide()
}

func (s Spec) checkTakesGuide() error {
	if DescribeSolver(s.Solver).TakesGuide {
		return nil
	}
	takers := SolversWhere(func(row SolverInfo) bool { return row.TakesGuide })
	return bad.Input("%s takes no guide: choose from %s", s.Solver, strings.Join(takers, ", "))
}

func (r Run) guide(ctx context.Context) (*mapf.Guide, error) {
	if r.Guide != nil && r.Solver == nil {
		return r.Guide, r.Spec.checkTakesGuide()
	}
	if r.Guide != nil {
		return r.Guide, nil
	}
	request, err := r.Spec.GuideRequest()
	if err != nil {
		return nil, err
	}
	return r.Spec.MakeGuide(ctx, r.Warehouse, request)
}

// MakeGuide is load.Guide, but fails if that takes longer than Prepare allows.
func (t Tuning) MakeGuide(ctx context.Context, w *layout.Warehouse, request load.GuideRequest) (*mapf.Guide, error) {
	if t.Prepare <= 0 {
		return load.Guide(ctx, w, request)
	}
	limited, cancel := context.WithTimeout(ctx, t.Prepare)
	defer cancel()
	made, err := load.Guide(limited, w, request)
	if (made != nil || err != nil) && limited.Err() != nil && ctx.Err() == nil {
		return nil, bad.Input("guide %s was not ready within prepare, which is %v: "+
			"allow more time, or make it beforehand with rlrhpp guide", request.Name, t.Prepare)
	}
	return made, err
}

// GuideRequest returns the request for the spec's guide. Runs, sweeps and commands all get their guides by it.
func (s Spec) GuideRequest() (load.GuideRequest, error) {
	request := load.GuideRequest{
		Name: s.Guide, Robots: s.Agents, Turning: s.Turning, Pooled: s.TaskPool > 0,
		Strength: s.GuideStrength, Threads: s.Threads,
	}
	if s.Guide != guide.MethodLearned {
		return request, nil
	}
	model, err := policyModel(s.Policy)
	request.Model = cmp.Or(model, guide.ShippedFor(s.Turning))
	return request, err
}

// policyModel returns the guide model that a named policy carries, or nil.
func policyModel(name string) (*guide.Model, error) {
	if name == "" {
		return nil, nil
	}
	checkpoint, err := checkpoints.Open(name)
	if err != nil {
		return nil, err
	}
	model, err := checkpoint.GuideModel()
	if err != nil {
		return nil, fmt.Errorf("policy %s: %w", name, err)
	}
	return model, nil
}

// ReadsPolicy reports whether the spec's solver or its guide depends on Policy.
func (s Spec) ReadsPolicy() bool {
	return DescribeSolver(s.Solver).ReadsPolicy || s.Guide == guide.MethodLearned
}

// GuideDigest identifies the file or the model that a spec's guide would come from, without
// making the guide. It is "" if there is no guide, or if a rule alone makes it.
func GuideDigest(w *layout.Warehouse, spec Spec) (string, error) {
	request, err := spec.Resolve(w).GuideRequest()
	switch {
	case err != nil:
		return "", err
	case request.Name == guide.MethodLearned:
		return request.Model.Digest(), nil
	case !request.NamesFile():
		return "", nil
	}
	file, err := load.GuideFile(context.Background(), w, request)
	if err != nil {
		return "", err
	}
	return file.Digest(), nil
}

// standInGuide returns a guide that takes no time to make, or the error that the spec's own would meet.
func (r Run) standInGuide() (*mapf.Guide, error) {
	if r.Guide != nil || !r.Spec.guided() {
		return r.Guide, nil
	}
	if _, err := GuideDigest(r.Warehouse, r.Spec); err != nil {
		return nil, err
	}
	return mapf.NewGuide(r.Warehouse.Grid, guide.Plain(r.Warehouse.Grid, r.Spec.Agents))
}

// guideName returns the name of the run's guide in its result.
func (r Run) guideName() string {
	switch {
	case r.Spec.guided():
		return r.Spec.Guide
	case r.Guide != nil:
		return "custom"
	}
	return guide.None
}
