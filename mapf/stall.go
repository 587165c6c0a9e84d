package mapf

// Stall measures for how long a robot has come no nearer to its goal than it had already
// been. So a robot that goes to and fro is stalled too. The zero value has no goal yet.
type Stall struct {
	Goal    Cell  `msgpack:"goal"`
	Nearest int32 `msgpack:"nearest"` // its least distance from there so far; 0 without a goal
	Steps   int32 `msgpack:"steps"`   // since it first came so near
}

// Follow takes the robot some steps along a path from the start of its route, of whose goals
// only the first few are tasks. It returns the most that Steps has been on the way.
func (s *Stall) Follow(route *Route, tasks int, path Path, steps int) (longest int) {
	if tasks == 0 {
		*s = Stall{}
		return 0
	}
	if s.Nearest == 0 || s.Goal != route.Goals[0] {
		s.begin(route, 0)
	}
	done := 0
	for t := 1; t <= steps; t++ {
		at := At(path, t)
		if at != s.Goal {
			s.step(route.Field(done).From(at))
			longest = max(longest, int(s.Steps))
			continue
		}
		done++
		if done == tasks {
			*s = Stall{}
			break
		}
		s.begin(route, done)
	}
	return longest
}

// begin turns to the goal that comes after some others.
func (s *Stall) begin(route *Route, done int) {
	*s = Stall{Goal: route.Goals[done], Nearest: int32(max(route.legs[done].steps, 1))}
}

// step notes a step that ends at a distance from the goal.
func (s *Stall) step(distance int) {
	s.Steps++
	if distance < int(s.Nearest) {
		s.Nearest = int32(distance)
		s.Steps = 0
	}
}

// StuckAfter returns the steps of a stall from which a robot counts as stuck, in a run of some
// steps. That is 250, which the queues of a crowded warehouse hardly ever take, or in a short run less.
func StuckAfter(steps int) int { return min(max(steps/2, 100), 250) }
