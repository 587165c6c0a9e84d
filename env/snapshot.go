package env

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/packed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

const (
	snapshotMagic = "rlrhpp snapshot\n"
	// snapshotVersion is the latest. Version 2 adds the guide, the pool, delays and untangling. A snapshot that has
	// only the counts of stalls, while untangling just watches, has version 1: an earlier release passes over them.
	snapshotVersion = 2
)

// snapshot is stored as the magic line, its msgpack form, and the big-endian CRC-32 of both.
type snapshot struct {
	Version int          `msgpack:"version"`
	Map     uint32       `msgpack:"map"` // a fingerprint
	State   state        `msgpack:"state"`
	Memory  rhpp.Memory  `msgpack:"memory"`
	Trace   *mapf.Trace  `msgpack:"trace"`
	Watch   *watch       `msgpack:"watch,omitempty"`
	Guide   *storedGuide `msgpack:"guide,omitempty"`
}

// Snapshot returns the whole state of the episode, with its guide, and its trace if one is kept.
func (e *Env) Snapshot() ([]byte, error) { return e.snapshot(e.Guide()) }

// SnapshotWithoutGuide is a smaller and quicker Snapshot, for RestoreKeepingGuide.
func (e *Env) SnapshotWithoutGuide() ([]byte, error) { return e.snapshot(nil) }

func (e *Env) snapshot(guide *mapf.Guide) ([]byte, error) {
	if err := e.sim.begun(); err != nil {
		return nil, err
	}
	return e.sim.snapshot(guide, e.planner.Memory(e.sim.Problem()))
}

func (s *Simulator) snapshot(guide *mapf.Guide, memory rhpp.Memory) ([]byte, error) {
	snap := snapshot{
		Version: 1,
		Map:     fingerprint(s.warehouse.Grid),
		State:   s.state,
		Memory:  memory,
		Trace:   s.Trace(),
		Watch:   &s.watch,
	}
	if guide != nil {
		snap.Guide = storeGuide(guide)
	}
	if guide != nil || s.dispatcher != nil || s.episode.Delay > 0 || snap.Memory.Untangling.Active() {
		snap.Version = 2
	}
	buffer := bytes.NewBufferString(snapshotMagic)
	encoder := msgpack.NewEncoder(buffer)
	encoder.SetCustomStructTag("json")
	encoder.UseCompactInts(true)
	if err := encoder.Encode(snap); err != nil {
		return nil, err
	}
	data := buffer.Bytes()
	return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// Restore goes back to a snapshot of an environment with the same map and fleet
// size. The same actions then have the same results. A refused snapshot changes nothing.
//
// The environment takes the snapshot's guide, or loses its own if the snapshot has
// none. If the two have the same costs it keeps its own, and with it the tables.
func (e *Env) Restore(data []byte) error { return e.RestoreSharing(data, []*mapf.Guide{e.Guide()}) }

// RestoreSharing is Restore, but takes the first of some guides that has the costs of the snapshot's, if any has.
func (e *Env) RestoreSharing(data []byte, known []*mapf.Guide) error {
	return e.restore(data, func(stored *storedGuide) (*mapf.Guide, error) {
		return stored.guide(e.sim.warehouse.Grid, known)
	})
}

// RestoreKeepingGuide is Restore, but the environment keeps its guide, whatever the snapshot holds.
func (e *Env) RestoreKeepingGuide(data []byte) error {
	return e.restore(data, func(*storedGuide) (*mapf.Guide, error) { return e.Guide(), nil })
}

func (e *Env) restore(data []byte, chooseGuide func(*storedGuide) (*mapf.Guide, error)) error {
	refuse := func(cause error) error { return bad.Input("cannot restore the snapshot: %w", cause) }
	grid := e.sim.warehouse.Grid
	snap, err := e.sim.readSnapshot(data)
	if err != nil {
		return refuse(err)
	}
	guide, err := chooseGuide(snap.Guide)
	if err != nil {
		return refuse(err)
	}
	if err := e.sim.checkGuide(guide); err != nil {
		return refuse(err)
	}
	if err := e.planner.Restore(snap.Memory, grid, e.config.Agents); err != nil {
		return refuse(err)
	}
	if err := e.sim.restore(snap, guide); err != nil {
		return err
	}
	e.observe()
	return nil
}

// restore takes over the state and the trace of a checked snapshot, and a checked guide.
func (s *Simulator) restore(snap *snapshot, guide *mapf.Guide) error {
	s.useGuide(guide)
	s.state = snap.State
	if snap.Watch.fits(len(s.state.Robots)) {
		s.watch = *snap.Watch
	} else {
		s.watch.reset(len(s.state.Robots), s.state.Time)
	}
	clear(s.request.Heading)
	for _, robot := range s.state.Robots {
		for _, goal := range robot.Goals {
			s.request.Heading[goal]++
		}
	}
	if s.dispatcher != nil {
		s.describePool()
	}
	if s.recorder != nil {
		s.recorder.resume(snap.Trace)
	}
	return s.nextProblem()
}

func decodeSnapshot(data []byte) (*snapshot, error) {
	end := len(data) - crc32.Size
	if end < len(snapshotMagic) || !bytes.HasPrefix(data, []byte(snapshotMagic)) {
		return nil, errors.New("it is not a snapshot")
	}
	if crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return nil, errors.New("it is damaged: the checksum does not match")
	}
	snap := new(snapshot)
	err := packed.Decode(data[len(snapshotMagic):end], snap)
	if snap.Version > snapshotVersion {
		return nil, fmt.Errorf("it has version %d, and this release reads up to %d", snap.Version, snapshotVersion)
	}
	return snap, err
}

func (s *snapshot) check(g *mapf.Grid, robots int) error {
	switch {
	case s.Map != fingerprint(g):
		return errors.New("it was taken on another map")
	case len(s.State.Robots) != robots:
		return fmt.Errorf("it has %d robots, not %d", len(s.State.Robots), robots)
	case s.State.Time < 0 || s.State.Time > limit.Steps || !isCount(s.State.Finished) || !isCount(s.State.Issued):
		return errors.New("its clock or task count is out of range")
	}
	var cells []mapf.Cell
	for i, r := range s.State.Robots {
		if !r.possible(g) {
			return fmt.Errorf("robot %d has an impossible place or goal", i)
		}
		if route := mapf.NewRoute(g, r.At, r.Goals...); route.Length() >= mapf.Unreachable {
			return fmt.Errorf("robot %d cannot reach its goals", i)
		}
		cells = append(cells, r.At)
	}
	if err := mapf.NewChecker(g).Step(cells, cells, s.State.Time); err != nil {
		return err
	}
	if s.Trace == nil {
		return nil
	}
	return s.checkTrace()
}

// possible reports whether a simulation on a grid could have brought a robot to this state.
func (r robot) possible(g *mapf.Grid) bool {
	blocked := func(c mapf.Cell) bool { return !g.Free(c) }
	if blocked(r.At) || blocked(r.Last) || slices.ContainsFunc(r.Goals, blocked) {
		return false
	}
	return isCount(r.Issued) && isCount(r.Delayed) && r.Facing <= mapf.Left && len(r.Goals) <= limit.Period+1
}

// isCount reports whether counting can go on from n without overflow.
func isCount(n int) bool { return 0 <= n && n < 1<<60 }

// checkTrace makes sure that recording can go on from the snapshot's trace.
func (s *snapshot) checkTrace() error {
	if err := s.Trace.Check(); err != nil {
		return err
	}
	if len(s.Trace.Paths) != len(s.State.Robots) || s.Trace.Steps() != s.State.Time {
		return errors.New("its trace is of another episode")
	}
	if s.Trace.Pool != nil {
		return nil
	}
	var r recorder
	r.resume(s.Trace)
	for i, robot := range s.State.Robots {
		if len(r.open[i]) != len(robot.Goals) {
			return errors.New("its trace has other tasks")
		}
	}
	return nil
}

// checkPool makes sure that a simulator with a pool of some size, or with 0 none, can go on from a checked snapshot.
func (s *snapshot) checkPool(g *mapf.Grid, size int) error {
	if len(s.State.Pool) > size {
		return fmt.Errorf("it has a pool of %d tasks, where there is room for %d", len(s.State.Pool), size)
	}
	if t := s.Trace; t != nil && ((t.Pool != nil) != (size > 0) || size > 0 && len(t.Pool.Tasks) != s.State.Issued) {
		return errors.New("its trace has other tasks")
	}
	if size == 0 {
		return nil
	}
	blocked := func(c mapf.Cell) bool { return !g.Free(c) }
	errands := make([][]mapf.Cell, len(s.State.Robots)) // that each robot has left
	for _, t := range s.State.Pool {
		switch {
		case t.ID < 0 || t.ID >= s.State.Issued || t.Done < 0 || t.Done >= len(t.Errands),
			slices.ContainsFunc(t.Errands, blocked):
			return fmt.Errorf("task %d is impossible", t.ID)
		case t.Robot == task.None && !t.Open():
		case t.Robot < 0 || t.Robot >= len(errands) || errands[t.Robot] != nil:
			return fmt.Errorf("task %d has an impossible robot", t.ID)
		default:
			errands[t.Robot] = t.Errands[t.Done:]
		}
	}
	for i, robot := range s.State.Robots {
		if !slices.Equal(robot.Goals, errands[i]) {
			return fmt.Errorf("the goals of robot %d are not those of a task in the pool", i)
		}
	}
	return nil
}

func fingerprint(g *mapf.Grid) uint32 {
	data := []byte(strings.Join(g.Lines(), "\n"))
	for c := range mapf.Cell(g.Size()) {
		data = append(data, byte(g.Exits(c)))
	}
	return crc32.ChecksumIEEE(data)
}
