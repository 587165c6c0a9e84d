package eval

import (
	"fmt"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/policy"
)

// loadActor returns the policy of a name or path, or with neither the best shipped one for the warehouse.
func loadActor(w *layout.Warehouse, name string) (*policy.Actor, error) {
	if name == "" {
		name = "quick"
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
