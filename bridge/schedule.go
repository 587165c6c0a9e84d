package bridge

import (
	"fmt"
	"maps"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/moves"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// passive is the scheduler of an environment whose client schedules between the steps.
type passive struct{}

func (passive) Schedule(*task.Pool, []int) error { return nil }

// clientScheduler is the scheduler that puts each pool to the client of a run.
type clientScheduler struct {
	run     *run
	turning bool
}

func (s clientScheduler) Schedule(pool *task.Pool, assigned []int) error {
	answer, err := s.run.consult(&bridgepb.Question{Time: uint64(pool.Time), Pool: describePool(pool, s.turning)})
	if err != nil {
		return err
	}
	given := readSchedule(answer.GetSchedule())
	if len(given) != len(assigned) {
		return bad.Input("a schedule for %d robots, not %d", len(given), len(assigned))
	}
	copy(assigned, given)
	return nil
}

func readSchedule(s *bridgepb.Schedule) (assigned []int) {
	for _, index := range s.GetTasks() {
		assigned = append(assigned, int(index))
	}
	return assigned
}

func describePool(pool *task.Pool, turning bool) *bridgepb.Pool {
	errands := make([][]mapf.Cell, len(pool.Tasks))
	for i, t := range pool.Tasks {
		errands[i] = t.Errands
	}
	facing := func(r task.Robot) moves.Move {
		if turning {
			return moves.Toward(r.Facing)
		}
		return moves.Wait
	}
	return &bridgepb.Pool{
		Time:      uint64(pool.Time),
		Positions: column(pool.Robots, func(r task.Robot) mapf.Cell { return r.At }),
		Facings:   column(pool.Robots, facing),
		Held:      column(pool.Robots, func(r task.Robot) int32 { return int32(r.Task) }),
		Ids:       column(pool.Tasks, func(t task.Task) int64 { return int64(t.ID) }),
		Done:      column(pool.Tasks, func(t task.Task) int32 { return int32(t.Done) }),
		Errands:   padded(errands),
	}
}

// simulators are those of a batch's environments, with nil for one that has not begun.
type simulators []*env.Simulator

// pools describes the pool of each environment that has one, and is in an episode.
func (all simulators) pools() *bridgepb.Reply_Pools {
	pools := map[uint32]*bridgepb.Pool{}
	for i, sim := range all {
		if sim != nil && !sim.Over() && sim.Pool() != nil {
			pools[uint32(i)] = describePool(sim.Pool(), sim.Problem().Guide.Turns())
		}
	}
	return &bridgepb.Reply_Pools{Pools: &bridgepb.Pools{Pools: pools}}
}

// assign gives the environments their schedules, if all can take theirs.
func (all simulators) assign(a *bridgepb.Assign, give func(i uint32, assigned []int) error) error {
	indices := slices.Sorted(maps.Keys(a.GetSchedules()))
	if err := checkIndices(len(all), indices...); err != nil {
		return err
	}
	for _, i := range indices {
		if all[i] == nil || all[i].Over() {
			return errNoEpisode(int(i))
		}
		if err := all[i].CheckSchedule(readSchedule(a.Schedules[i])); err != nil {
			return fmt.Errorf("environment %d: %w", i, err)
		}
	}
	for _, i := range indices {
		if err := give(i, readSchedule(a.Schedules[i])); err != nil {
			return abort(err)
		}
	}
	return nil
}

func errNoEpisode(i int) error {
	return status.Errorf(codes.FailedPrecondition, "environment %d is not in an episode: reset first", i)
}
