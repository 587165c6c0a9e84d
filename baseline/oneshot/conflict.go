package oneshot

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// firstConflicts returns the earliest time at which plans conflict, and the robots of each conflict then.
func firstConflicts(plans []mapf.Path) (time int, conflicts [][]int) {
	longest := slices.MaxFunc(plans, func(a, b mapf.Path) int { return len(a) - len(b) })
	holder := make(map[mapf.Cell]int, len(plans))
	for conflicts == nil && time < len(longest)-1 {
		time++
		conflicts = conflictsAt(plans, time, holder)
	}
	return time, conflicts
}

// conflictsAt returns the robots that share each cell at a time, and then each pair
// that swaps cells. It uses holder for the first robot on each cell.
func conflictsAt(plans []mapf.Path, time int, holder map[mapf.Cell]int) (conflicts [][]int) {
	clear(holder)
	for i, plan := range plans {
		cell := mapf.At(plan, time)
		other, taken := holder[cell]
		if !taken {
			holder[cell] = i
			continue
		}
		known := slices.IndexFunc(conflicts, func(robots []int) bool { return robots[0] == other })
		if known >= 0 {
			conflicts[known] = append(conflicts[known], i)
		} else {
			conflicts = append(conflicts, []int{other, i})
		}
	}
	for i, plan := range plans {
		other, entered := holder[mapf.At(plan, time-1)]
		if entered && other > i && mapf.At(plans[other], time-1) == mapf.At(plan, time) {
			conflicts = append(conflicts, []int{i, other})
		}
	}
	return conflicts
}

// reservation holds for its owner the steps of a path that end at the times from first on.
type reservation struct {
	owner, first int
	path         mapf.Path
}

// blocks reports whether a plan conflicts with the reservation.
func (r reservation) blocks(plan mapf.Path) bool {
	for t := r.first; t < len(r.path); t++ {
		from, to := mapf.At(plan, t-1), mapf.At(plan, t)
		shares := to == r.path[t]
		swaps := to == r.path[t-1] && from == r.path[t]
		if shares || swaps {
			return true
		}
	}
	return false
}
