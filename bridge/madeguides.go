package bridge

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"slices"
	"sync"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// keptGuides is the number of guides whose costs a server remembers. Each takes 24 bytes a cell.
const keptGuides = 8

// madeGuides remembers the costs of the latest guides that methods have
// made, so that the batches with one map, task rule and fleet wait for them once.
type madeGuides struct {
	mutex  sync.Mutex
	latest []madeGuide // the oldest first
}

type madeGuide struct {
	key   [sha256.Size]byte
	costs mapf.Costs
}

// costs returns what a recipe with the shipped model makes of a demand. The caller must not change the slices.
func (m *madeGuides) costs(ctx context.Context, recipe guide.Recipe, demand guide.Demand) (mapf.Costs, error) {
	key := guideKey(recipe.Method, demand)
	if costs, found := m.find(key); found {
		return costs, nil
	}
	costs, _, err := recipe.Make(ctx, demand) // without the lock, which would hold up other clients
	if err != nil {
		return mapf.Costs{}, err
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if len(m.latest) == keptGuides {
		m.latest = slices.Delete(m.latest, 0, 1)
	}
	m.latest = append(m.latest, madeGuide{key, costs})
	return costs, nil
}

func (m *madeGuides) find(key [sha256.Size]byte) (costs mapf.Costs, found bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	for _, made := range m.latest {
		if made.key == key {
			return made.costs, true
		}
	}
	return mapf.Costs{}, false
}

// guideKey is a digest of all that a method reads.
func guideKey(method string, demand guide.Demand) [sha256.Size]byte {
	g := demand.Grid
	exits := make([]byte, g.Size())
	for _, c := range g.Cells() {
		exits[c] = byte(g.Exits(c))
	}
	demand.Grid = nil                                                // the lines and exits stand for it
	text, _ := json.Marshal([]any{method, g.Lines(), exits, demand}) // it is plain data
	return sha256.Sum256(text)
}
