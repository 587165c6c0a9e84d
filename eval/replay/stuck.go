package replay

import "github.com/rlrhpp/rlrhpp/mapf"

// stuckSpan is a time in which a robot is stuck, both ends included.
type stuckSpan struct {
	Robot int `json:"robot"`
	Since int `json:"since"` // when its stall began
	From  int `json:"from"`
	To    int `json:"to"`
}

// stuckSpans returns those of a legal trace that reach into a scene. Their times count from its start.
func stuckSpans(trace *mapf.Trace, g *mapf.Grid, from, to int) (spans []stuckSpan) {
	patience := mapf.StuckAfter(trace.Steps())
	free := make([]int, len(trace.Paths)) // when each robot finished its last task
	for _, task := range trace.Goals() {
		began := max(task.Assigned, free[task.Agent])
		last := trace.Steps() // the last time at which the task is open
		if task.Finished != nil {
			last = *task.Finished - 1
		}
		free[task.Agent] = last + 1
		last = min(last, to)
		if last-began < patience || last < from {
			continue
		}
		path := trace.Paths[task.Agent]
		route := mapf.NewRoute(g, path[began], task.Cell)
		var stall mapf.Stall
		for t := began + 1; t <= last; t++ {
			stall.Follow(&route, 1, path[t-1:], 1)
			steps, time := int(stall.Steps), t-from
			if steps == patience {
				spans = append(spans, stuckSpan{Robot: task.Agent, Since: time - steps, From: time})
			}
			if steps >= patience {
				spans[len(spans)-1].To = time
			}
		}
	}
	return spans
}
