package task

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	// lengthWeight is what a task's own length counts for, against the way to its first errand.
	lengthWeight = 0.2
	// loyalty is the gain, in tolls, below which a robot keeps its task. A change throws away its plan.
	loyalty = mapf.TollUnit

	// The most robots, and the most waiting tasks, that are matched anew in one step.
	batchRobots = 200
	batchTasks  = 400
)

// matching assigns tasks at the least total cost, and assigns them anew until they are open.
//
// A task costs a robot the way to its first errand, and a share of its length. Free robots first choose
// greedily. Then the robots whose tasks are not open are matched, exactly, with those tasks and the waiting
// ones. In a large fleet that is done for another sample at each step, so that a step's work is bounded.
type matching struct{ hungarian hungarian }

func (m *matching) Schedule(p *Pool, assigned []int) error {
	surcharge := func(t *Task) int { return int(lengthWeight * float64(p.length(t))) }
	assignGreedily(p, assigned, surcharge)

	var robots []int
	for robot, index := range assigned {
		if index != None && !p.Tasks[index].Open() {
			robots = append(robots, robot)
		}
	}
	rng := seed.New(p.Seed).Rand
	robots = sample(rng, robots, batchRobots)
	tasks := sample(rng, p.waiting(assigned), batchTasks)
	for _, robot := range robots {
		tasks = append(tasks, assigned[robot])
	}
	offers := p.offers(tasks, surcharge)

	m.hungarian.reset(len(offers))
	costs := make([]int, len(offers))
	for _, robot := range robots {
		if p.overdue() {
			return nil
		}
		for column, o := range offers {
			costs[column] = o.cost(p, robot)
			if o.task == p.Robots[robot].Task {
				costs[column] -= loyalty
			}
		}
		m.hungarian.addRow(costs)
	}
	for row, robot := range robots {
		assigned[robot] = offers[m.hungarian.columnOf[row]].task
	}
	return nil
}

// length returns the cost of the way from a task's first errand through the others.
func (p *Pool) length(t *Task) (cost int) {
	for i := 1; i < len(t.Errands); i++ {
		cost += p.Costs.Between(t.Errands[i-1], t.Errands[i])
	}
	return cost
}

// sample returns at most so many of some items, which it may reorder.
func sample(rng *rand.Rand, items []int, most int) []int {
	if len(items) <= most {
		return items
	}
	for i := range most {
		j := i + rng.IntN(len(items)-i)
		items[i], items[j] = items[j], items[i]
	}
	return items[:most]
}
