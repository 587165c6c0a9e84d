package env

import (
	"errors"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Snapshot returns the state of the episode, and its trace if one is kept.
// Unlike that of an Env it holds neither the guide nor a planner's memory.
func (s *Simulator) Snapshot() ([]byte, error) {
	if err := s.begun(); err != nil {
		return nil, err
	}
	return s.snapshot(nil, rhpp.Memory{})
}

// Restore goes back to a snapshot with the same map and fleet size, and keeps the guide.
// A refused snapshot changes nothing.
func (s *Simulator) Restore(data []byte) error {
	snap, err := s.readSnapshot(data)
	if err != nil {
		return bad.Input("cannot restore the snapshot: %w", err)
	}
	return s.restore(snap, s.guide)
}

// readSnapshot returns a snapshot from which the simulator can go on.
func (s *Simulator) readSnapshot(data []byte) (*snapshot, error) {
	snap, err := decodeSnapshot(data)
	if err != nil {
		return nil, err
	}
	if err := snap.check(s.warehouse.Grid, s.episode.Agents); err != nil {
		return nil, err
	}
	if snap.Trace != nil && (snap.Trace.Facings != nil) != s.episode.Turning {
		return nil, errors.New("its trace and the episode disagree on turning")
	}
	return snap, snap.checkPool(s.warehouse.Grid, s.episode.poolSize())
}
