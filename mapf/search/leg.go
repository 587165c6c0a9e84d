package search

import "github.com/rlrhpp/rlrhpp/mapf"

// leg is what the inner loops need of a route while some number of its goals are done.
type leg struct {
	field    *mapf.Field // the distances to its goal
	rest     int         // the steps from there to the end of the route
	onGoal   int         // the steps left to a robot that is on the goal, but has yet to finish it
	from, to mapf.Cell   // the goals whose finishing begins and ends the leg, or NoCell
}

// appendLegs appends a leg for each number of goals that a robot can have done.
func appendLegs(legs []leg, route *mapf.Route) []leg {
	from := mapf.NoCell
	for done, goal := range route.Goals {
		field := route.Field(done)
		if parks := route.Advance(goal, done) == done; parks {
			return append(legs, leg{field: field, from: from, to: mapf.NoCell})
		}
		onGoal := route.Remaining(goal, done)
		legs = append(legs, leg{field: field, rest: onGoal - 1, onGoal: onGoal, from: from, to: goal})
		from = goal
	}
	// With all goals done the path is over, so only the step that finished the last leads here.
	return append(legs, leg{field: route.Field(len(route.Goals)), from: from, to: from})
}

// remaining is mapf.Route.Remaining, given the distance to the leg's goal.
func (l *leg) remaining(distance int) int { return max(distance+l.rest, l.onGoal) }

// doneBefore returns the range of the number of goals that were done one step before a robot
// of this leg is on c. A step onto from may have finished that goal, and one onto to must have finished one.
func (l *leg) doneBefore(c mapf.Cell, done int32) (least, most int32) {
	least, most = done, done
	if c == l.from {
		least--
	}
	if c == l.to {
		most--
	}
	return least, most
}
