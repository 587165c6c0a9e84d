package untangle

import "github.com/rlrhpp/rlrhpp/mapf"

// stretch makes room for turns, if robots have to turn, in the paths of some robots that are free of conflicts.
// Before each step all of them wait until the last has turned. So they pass each other just as they did.
func (u *Untangler) stretch(robots []int32, paths []mapf.Path) []mapf.Path {
	if !u.given.Guide.Turns() {
		return paths
	}
	stretched := make([]mapf.Path, len(paths))
	bearings := make([]mapf.Bearing, len(paths))
	steps := 0
	for k, path := range paths {
		stretched[k] = mapf.Path{path[0]}
		bearings[k] = u.given.Routes[robots[k]].Facing.Bearing()
		steps = max(steps, len(path)-1)
	}
	for time := 0; time < steps; {
		next := time + 1
		for k, path := range paths {
			if !bearings[k].Allows(u.given.Grid, mapf.At(path, time), mapf.At(path, time+1)) {
				next = time
			}
		}
		for k, path := range paths {
			bearings[k] = bearings[k].After(u.given.Grid, mapf.At(path, time), mapf.At(path, next))
			stretched[k] = append(stretched[k], mapf.At(path, next))
		}
		time = next
	}
	return stretched
}
