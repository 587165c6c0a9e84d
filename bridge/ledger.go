package bridge

import (
	"cmp"
	"sync"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
)

// usage is what batches take of a server.
type usage struct{ batches, envs, bytes int }

// ledger holds the batches of all clients to the server's limits.
type ledger struct {
	limits Limits
	mutex  sync.Mutex
	used   usage
}

func (l *ledger) total() usage {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.used
}

// claim is the part of one batch in a ledger.
type claim struct {
	ledger *ledger
	held   usage
}

// set replaces the claim, unless the total would then be above a limit.
func (c *claim) set(want usage) error {
	l := c.ledger
	l.mutex.Lock()
	defer l.mutex.Unlock()
	total := usage{
		batches: l.used.batches - c.held.batches + want.batches,
		envs:    l.used.envs - c.held.envs + want.envs,
		bytes:   l.used.bytes - c.held.bytes + want.bytes,
	}
	err := cmp.Or(
		within("environments", total.envs, l.limits.MaxEnvs, "max-envs"),
		within("the MiB that the environments may need", total.bytes/mebibyte, l.limits.MaxMemory, "max-memory"),
	)
	if err != nil {
		return err
	}
	l.used = total
	c.held = want
	return nil
}

func (c *claim) release() { _ = c.set(usage{}) }

// reserve claims what the batch needs with so many guides.
func (b *batch) reserve(guides int) error {
	bytes := estimate(b.warehouse, b.options.Episode, b.options.Record, b.envs) + 2*b.envs*b.options.frameBytes()
	bytes += guides * guideBytes(b.warehouse, b.options.Episode)
	return b.claim.set(usage{batches: 1, envs: b.envs, bytes: bytes})
}

// tableBytes returns roughly the bytes to which a grid or a guide grows, with a table for each goal.
func tableBytes(cells int) int {
	const budget = 1400 * mebibyte // of package mapf
	return 64*cells + min(2*cells*cells, budget)
}

// guideBytes is tableBytes for a guide, which for robots that turn also has tables with four entries a cell.
func guideBytes(w *layout.Warehouse, e env.Episode) int {
	cells := w.Grid.Size()
	if !e.Turning {
		return tableBytes(cells)
	}
	const budget = 2400 * mebibyte // of package mapf
	return tableBytes(cells) + min(8*cells*cells, budget)
}

// estimate returns roughly the bytes to which a batch grows, without its frames and guides.
// Each limit alone is modest, but their product is not.
func estimate(w *layout.Warehouse, o env.Episode, record bool, envs int) int {
	rows, cols := w.Grid.Rows(), w.Grid.Cols()
	cells := rows * cols
	words := (rows + 2) * ((cols + 63) / 64)              // of a bitboard of the map
	depth := min(int(o.Window), max(1024, 4*(rows+cols))) // a window ends with the longest path

	perEnv := 32<<10 + 200*cells + 64*words*depth + o.Agents*(512+32*depth)
	if record {
		perEnv += 12 * o.Agents * o.Steps
	}
	return tableBytes(cells) + envs*perEnv
}
