package eval

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/policy"
)

// PolicyDigest identifies the weights that a spec would run with on a warehouse,
// wherever they come from. It is "" for a solver that has none.
func PolicyDigest(w *layout.Warehouse, spec Spec) (string, error) {
	spec = spec.Resolve(w)
	if !DescribeSolver(spec.Solver).ReadsPolicy {
		return "", nil
	}
	actor, err := loadActor(w, spec.policyName(w))
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	err = binary.Write(hash, binary.LittleEndian, actor.Weights())
	return fmt.Sprintf("%.8x", hash.Sum(nil)), err
}

// loadActor returns the policy of a name or path, or with neither the best shipped one for the warehouse.
func loadActor(w *layout.Warehouse, name string) (*policy.Actor, error) {
	if name == "" {
		name = BestPolicy(w, false)
	}
	checkpoint, err := checkpoints.Open(name)
	if err != nil {
		return nil, err
	}
	if err := checkpoint.Actor.Architecture().CheckMap(w.Grid.Rows(), w.Grid.Cols()); err != nil {
		return nil, fmt.Errorf("policy %s on map %s: %w", name, w.Name, err)
	}
	return checkpoint.Actor, nil
}

var amazon = sync.OnceValues(func() (*layout.Warehouse, error) { return layout.Named("amazon") })

// TurningPolicy names the shipped policy for robots that have to turn, on any map.
const TurningPolicy = "turning"

func (s Spec) policyName(w *layout.Warehouse) string {
	if s.Turning {
		return cmp.Or(s.Policy, TurningPolicy)
	}
	return cmp.Or(s.Policy, BestPolicy(w, s.guided()))
}

// BestPolicy names the shipped policy for a warehouse, with or without a guide. It goes
// by a map's content, so a file gets the same policy as the layout that it equals.
func BestPolicy(w *layout.Warehouse, guided bool) string {
	if guided {
		return "guided-" + BestPolicy(w, false)
	}
	if _, ok := w.Tasks.(*task.Symbotic); ok {
		return "symbotic"
	}
	if home, err := amazon(); err == nil && home.Grid.Equal(w.Grid) {
		return "amazon"
	}
	return "general"
}
