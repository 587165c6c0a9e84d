package catchup

import "slices"

// Checker says whether some steps of a plan are free of conflicts.
type Checker[Path any] interface {
	Legal(paths []Path, steps int) bool
}

// Resume takes the paths of a plan of which some steps were due, and the cells on which its robots are now.
// It returns legal paths from there through the rest of the plan, and the steps that each robot has taken.
// Both are nil if it finds none, as when a robot has left its path.
func Resume[Path ~[]Cell, Cell comparable](
	planned []Path, due int, at []Cell, checker Checker[Path],
) (rests []Path, progress []int) {
	progress = make([]int, len(planned))
	// A robot that was to come back to a cell may be on either visit.
	for _, find := range []func(Path, Cell) int{lastIndex[Path], slices.Index[Path]} {
		for i, path := range planned {
			progress[i] = find(path[:min(due+1, len(path))], at[i])
		}
		if slices.Contains(progress, -1) {
			break
		}
		rests = catchUp(planned, progress)
		longest := slices.MaxFunc(rests, func(a, b Path) int { return len(a) - len(b) })
		if checker.Legal(rests, len(longest)) {
			return rests, progress
		}
	}
	return nil, nil
}

// catchUp returns the rest of some paths, along which robots have come so many steps.
func catchUp[Path ~[]Cell, Cell any](paths []Path, progress []int) (rests []Path) {
	least := slices.Min(progress)
	for i, path := range paths {
		waits := slices.Repeat(Path{path[progress[i]]}, progress[i]-least)
		rests = append(rests, append(waits, path[progress[i]:]...))
	}
	return rests
}

func lastIndex[Path ~[]Cell, Cell comparable](path Path, c Cell) int {
	for t, at := range slices.Backward(path) {
		if at == c {
			return t
		}
	}
	return -1
}
