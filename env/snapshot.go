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

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/packed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

const (
	snapshotMagic   = "rlrhpp snapshot\n"
	snapshotVersion = 1
)

// snapshot is stored as the magic line, its msgpack form, and the big-endian CRC-32 of both.
type snapshot struct {
	Version int         `msgpack:"version"`
	Map     uint32      `msgpack:"map"` // a fingerprint
	State   state       `msgpack:"state"`
	Memory  rhpp.Memory `msgpack:"memory"`
	Trace   *mapf.Trace `msgpack:"trace"`
}

// Snapshot returns the whole state of the episode, with its trace if one is kept.
func (e *Env) Snapshot() ([]byte, error) {
	if e.sim.state.Robots == nil {
		return nil, e.sim.ready()
	}
	buffer := bytes.NewBufferString(snapshotMagic)
	encoder := msgpack.NewEncoder(buffer)
	encoder.SetCustomStructTag("json")
	encoder.UseCompactInts(true)
	err := encoder.Encode(snapshot{snapshotVersion, fingerprint(e.sim.warehouse.Grid), e.sim.state, e.planner.Memory(e.sim.Problem()), e.sim.Trace()})
	return binary.BigEndian.AppendUint32(buffer.Bytes(), crc32.ChecksumIEEE(buffer.Bytes())), err
}

// Restore goes back to a snapshot of an environment with the same map and fleet
// size. The same actions then have the same results. A refused snapshot changes nothing.
func (e *Env) Restore(data []byte) error {
	g := e.sim.warehouse.Grid
	snap, err := decodeSnapshot(data)
	if err == nil {
		err = snap.check(g, e.config.Agents)
	}
	if err == nil {
		err = e.planner.Restore(snap.Memory, g, e.config.Agents)
	}
	if err != nil {
		return bad.Input("cannot restore the snapshot: %w", err)
	}
	e.sim.state = snap.State
	clear(e.sim.request.Heading)
	for _, r := range snap.State.Robots {
		for _, goal := range r.Goals {
			e.sim.request.Heading[goal]++
		}
	}
	if e.sim.recorder != nil {
		e.sim.recorder.resume(snap.Trace)
	}
	if err := e.sim.pose(); err != nil {
		return err
	}
	e.observe()
	return nil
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
	case s.State.Time < 0 || s.State.Time > limit.Steps || !counts(s.State.Finished, s.State.Issued):
		return errors.New("its clock or task count is out of range")
	}
	var cells []mapf.Cell
	for i, r := range s.State.Robots {
		blocked := func(c mapf.Cell) bool { return !g.Free(c) }
		if blocked(r.At) || blocked(r.Last) || !counts(r.Issued) || len(r.Goals) > limit.Period+1 || slices.ContainsFunc(r.Goals, blocked) {
			return fmt.Errorf("robot %d has an impossible place or goal", i)
		}
		if route := mapf.NewRoute(g, r.At, r.Goals...); route.Length() >= mapf.Unreachable {
			return fmt.Errorf("robot %d cannot reach its goals", i)
		}
		cells = append(cells, r.At)
	}
	if err := mapf.NewChecker(g).Step(cells, cells, s.State.Time); err != nil || s.Trace == nil {
		return err
	}
	return s.checkTrace()
}

func counts(values ...int) bool { return slices.Min(values) >= 0 && slices.Max(values) < 1<<60 }

// checkTrace makes sure that recording can go on from the snapshot's trace.
func (s *snapshot) checkTrace() error {
	if err := s.Trace.Check(); err != nil {
		return err
	}
	if len(s.Trace.Paths) != len(s.State.Robots) || s.Trace.Steps() != s.State.Time {
		return errors.New("its trace is of another episode")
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

func fingerprint(g *mapf.Grid) uint32 {
	data := []byte(strings.Join(g.Lines(), "\n"))
	for c := range mapf.Cell(g.Size()) {
		data = append(data, byte(g.Exits(c)))
	}
	return crc32.ChecksumIEEE(data)
}
