package task

import (
	"cmp"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// firstCome gives each free robot the task that has waited longest.
type firstCome struct{}

func (firstCome) Schedule(p *Pool, assigned []int) error {
	waiting := p.waiting(assigned)
	for robot := range assigned {
		if assigned[robot] == None && len(waiting) > 0 {
			assigned[robot], waiting = waiting[0], waiting[1:]
		}
	}
	return nil
}

// nearest gives each free robot the waiting task whose first errand it can reach at the least cost.
type nearest struct{}

func (nearest) Schedule(p *Pool, assigned []int) error {
	assignGreedily(p, assigned, func(*Task) int { return 0 })
	return nil
}

// offer is a task that may be assigned.
type offer struct {
	task      int       // an index of Pool.Tasks
	first     mapf.Cell // its first errand
	surcharge int       // what it costs any robot, besides the way there
}

func (o offer) cost(p *Pool, robot int) int {
	return p.Costs.Facing(p.Robots[robot].At, p.Robots[robot].Facing, o.first) + o.surcharge
}

func (p *Pool) offers(tasks []int, surcharge func(*Task) int) []offer {
	offers := make([]offer, len(tasks))
	for i, index := range tasks {
		task := &p.Tasks[index]
		offers[i] = offer{task: index, first: task.Errands[0], surcharge: surcharge(task)}
	}
	return offers
}

// assignGreedily lets one free robot after another take its cheapest waiting task, until the deadline.
func assignGreedily(p *Pool, assigned []int, surcharge func(*Task) int) {
	if !slices.Contains(assigned, None) {
		return
	}
	queues := queueByCell(p.offers(p.waiting(assigned), surcharge))
	for robot := range assigned {
		if assigned[robot] != None || len(queues) == 0 {
			continue
		}
		best, least := 0, queues[0][0].cost(p, robot)
		for i, queue := range queues {
			if cost := queue[0].cost(p, robot); cost < least {
				best, least = i, cost
			}
		}
		assigned[robot] = queues[best][0].task
		queues[best] = queues[best][1:]
		if len(queues[best]) == 0 {
			queues = slices.Delete(queues, best, best+1)
		}
		if p.overdue() {
			return
		}
	}
}

// queueByCell groups offers by their first errand, the cheapest first. A robot need only look at the head of each.
func queueByCell(offers []offer) (queues [][]offer) {
	slices.SortFunc(offers, func(a, b offer) int {
		return cmp.Or(int(a.first-b.first), a.surcharge-b.surcharge, a.task-b.task)
	})
	begin := 0
	for i, o := range offers {
		if i+1 == len(offers) || offers[i+1].first != o.first {
			queues = append(queues, offers[begin:i+1])
			begin = i + 1
		}
	}
	return queues
}
