package eval

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"github.com/rlrhpp/rlrhpp/env/layout"
)

// PolicyDigest identifies the weights that a spec would run with on a warehouse,
// wherever they come from. It is "" for a solver that has none.
func PolicyDigest(w *layout.Warehouse, spec Spec) (string, error) {
	if !DescribeSolver(spec.Solver).ReadsPolicy {
		return "", nil
	}
	actor, err := loadActor(w, spec.Policy)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	err = binary.Write(hash, binary.LittleEndian, actor.Weights())
	return fmt.Sprintf("%.8x", hash.Sum(nil)), err
}
