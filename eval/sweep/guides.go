package sweep

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// guideKey is equal for the runs that have the same guide.
type guideKey struct {
	warehouse    *layout.Warehouse
	robots       int
	name, digest string
	strength     float64
	turning      bool
	pooled       bool
	prepare      time.Duration
}

func (v *variant) guideKey() guideKey {
	spec := v.spec.Resolve(v.warehouse)
	return guideKey{
		warehouse: v.warehouse, robots: spec.Agents, turning: spec.Turning, pooled: spec.TaskPool > 0,
		prepare: spec.Prepare, name: spec.Guide, digest: v.settings[guideDigest], strength: spec.GuideStrength,
	}
}

// sharedGuide is made by the first run that needs it, and dropped when the last has ended.
type sharedGuide struct {
	mutex sync.Mutex
	users int // the runs that have not ended
	made  bool
	guide *mapf.Guide
	took  time.Duration
}

// shareGuides returns the guides, not yet made, of the runs that are not done.
func shareGuides(runs []*Run) map[guideKey]*sharedGuide {
	guides := map[guideKey]*sharedGuide{}
	for _, run := range runs {
		if run.Done {
			continue
		}
		key := run.variant.guideKey()
		if guides[key] == nil {
			guides[key] = new(sharedGuide)
		}
		guides[key].users++
	}
	return guides
}

// get returns the guide, and the time that it took to make.
func (s *sharedGuide) get(makeGuide func() (*mapf.Guide, error)) (*mapf.Guide, time.Duration, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.made {
		return s.guide, s.took, nil
	}
	began := time.Now()
	guide, err := makeGuide()
	if err != nil {
		return nil, 0, err
	}
	s.guide, s.made = guide, true
	s.took = time.Since(began)
	return s.guide, s.took, nil
}

// release says that one of the runs has ended.
func (s *sharedGuide) release() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.users--
	if s.users == 0 {
		s.guide, s.made = nil, false
	}
}

// makeGuide makes the guide of a variant on some threads. It is nil if the variant has none.
func (v *variant) makeGuide(ctx context.Context, threads int) (*mapf.Guide, error) {
	request, err := v.spec.Resolve(v.warehouse).GuideRequest()
	if err != nil {
		return nil, err
	}
	request.Threads = threads
	guide, err := v.spec.MakeGuide(ctx, v.warehouse, request)
	if err != nil {
		return nil, err
	}
	// Its file or model has just been read, and may have been replaced by now.
	digest, err := eval.GuideDigest(v.warehouse, v.spec)
	if err != nil {
		return nil, err
	}
	if digest != v.settings[guideDigest] {
		return nil, errors.New("the guide has changed since the sweep began")
	}
	return guide, nil
}
