package train

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/policy"
)

// The factors in this file are fitted to the peak resident memory of small runs.

func (c Config) fleetOn(rows, cols, robots int) memory.Fleet {
	return memory.Fleet{
		Rows: rows, Cols: cols, Robots: robots,
		Window: int(c.Window), Period: c.Period, Steps: c.Steps, Reveal: c.Reveal,
		Guided: c.guideName() != "", Turning: c.Turning,
	}
}

// foreseenWork is the greater part of the estimate for one entry of the mix, whose map is not yet loaded.
func (c Config) foreseenWork(robots int) memory.Work {
	return func(rows, cols int) []memory.Part {
		fleet := c.fleetOn(rows, cols, robots)
		planners := 1
		if c.Iterations > 0 {
			planners += c.Envs / len(c.fleets())
		}
		planning := fleet.Planning(1).Times(planners)
		planning.Lower = "--envs or the size of --map"
		return []memory.Part{fleet.Tables(c.Envs), planning}
	}
}

// estimateMemory returns the parts to which a run grows.
func (c Config) estimateMemory(scenarios []scenario) (parts []memory.Part) {
	threads := parallel.Threads(c.Threads)
	var robots, cells int // the most of any scenario
	var environments, rollout float64
	var match memory.Part
	for _, s := range scenarios {
		g := s.warehouse.Grid
		fleet := c.fleetOn(g.Rows(), g.Cols(), min(s.Agents, len(s.warehouse.Starts)))
		parts = append(parts, memory.Grid(g.Size()), fleet.Tables(c.Envs))
		robots, cells = max(robots, fleet.Robots), max(cells, g.Size())
		planning := fleet.Planning(1)
		if planning.Bytes > match.Bytes {
			match = planning
		}
		envs := float64(c.Envs) / float64(len(scenarios))
		environments += envs * (planning.Bytes + c.stepBytes(fleet.Robots))
		rollout += envs * float64(c.Rollout) * c.stepBytes(fleet.Robots)
	}
	matches := len(scenarios) * max(c.ValidationSeeds, c.ReportSeeds, 2*c.GuidePairs)
	parts = append(parts, match.Times(min(threads, matches)), c.weightMemory(cells))
	if c.Iterations == 0 {
		return parts
	}
	busy := min(threads, max(c.Envs, min(c.shards(), c.Envs*c.Rollout)))
	return append(parts,
		memory.Part{Bytes: environments, Use: "the environments", Lower: "--envs, --agents or --window"},
		memory.Part{Bytes: rollout, Use: "the rollout", Lower: "--orders, --envs or --rollout"},
		c.activationMemory(robots, cells).Times(busy),
	)
}

// stepBytes returns what one planning step of a rollout holds.
func (c Config) stepBytes(robots int) float64 {
	const (
		perChoice = 4 + 4 + 4 + 8 // the robot, its log-probability, its cost and its advantage
		circle    = 200
	)
	observed := 4 * (c.PathLength + c.View().FeatureWidth())
	return float64(robots) * float64(observed+circle+perChoice*c.Orders)
}

// networks returns 2 for an actor and a critic, or else 1.
func (c Config) networks() int {
	if c.Advantage == advantageCritic {
		return 2
	}
	return 1
}

// weightMemory is the estimate for the weights, their gradients, Adam's moments and a checkpoint on its way to disk.
func (c Config) weightMemory(cells int) memory.Part {
	weights := (24*c.Layers + 8) * c.Dim * c.Dim
	if c.Convolution {
		weights += 27 * c.Layers * c.Dim * c.Dim
	}
	if c.Input == policy.Cells {
		weights += cells * c.Dim
	}
	copies := 12 + c.shards()
	bytes := 4 * float64(weights) * float64(copies*c.networks())
	return memory.Part{Bytes: bytes, Use: "the weights and their gradients", Lower: "--dim, --layers or --batch"}
}

// activationMemory is the estimate for what one thread keeps between a forward and a backward pass.
func (c Config) activationMemory(robots, cells int) memory.Part {
	embeddings := 4 * float64(robots*c.Dim)
	layers := float64(c.Layers)
	if c.Temporal { // the last layer goes on with only the first step of each path
		layers = (layers - 0.5) * float64(c.PathLength)
	}
	encoder := 75 * embeddings * layers * float64(c.networks())
	if c.Convolution {
		const volumesPerLayer = 9 // two in each of three graphs, and the gradients of one of these
		volume := 4 * float64(cells) * float64((c.PathLength+2)*c.Dim)
		encoder += volumesPerLayer * volume * float64(c.Layers*c.networks())
	}
	decoder := 3 * embeddings * float64(max(c.Orders, c.ValidationOrders))
	lower := "--path-length, --dim, --layers or --threads"
	if decoder > encoder {
		lower = "--orders, --validation-orders, --dim or --threads"
	}
	return memory.Part{Bytes: encoder + decoder, Use: "the network's activations", Lower: lower}
}
