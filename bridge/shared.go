package bridge

import (
	"crypto/rand"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
)

// sharedMemory is memory that a client on the same machine has mapped too. Through the stream, a
// large observation is copied six times and cut into frames of 16 KiB. Through this it is copied
// twice, or once if it is drawn there.
type sharedMemory struct {
	data    []byte
	path    string
	release func()
}

// share gives the batch room for the observations of two frames, in place of any that it had.
func (b *batch) share() (*bridgepb.Reply, error) {
	if !b.local || b.run != nil {
		return nil, status.Error(codes.Unimplemented, "only environments on a Unix socket can share memory")
	}
	var observations *bridgepb.Array
	if b.moves != nil {
		observations = b.moves.observations()
	} else {
		observations = b.observations()
	}
	name := "rlrhpp-" + rand.Text()
	memory, err := newSharedMemory(name, 2*len(observations.Data))
	if err != nil {
		return nil, status.Errorf(codes.Unimplemented, "cannot share memory: %v", err)
	}
	if b.moves != nil {
		copy(memory.data, b.moves.patches)
		b.moves.drawIn(memory.data[:len(b.moves.patches)])
	}
	b.shared.close()
	b.shared = memory
	described := &bridgepb.SharedMemory{Path: memory.path, Name: name}
	return &bridgepb.Reply{Kind: &bridgepb.Reply_SharedMemory{SharedMemory: described}}, nil
}

// hold takes over the observations of at most two frames, and passes over nil. Without memory it does nothing.
func (m *sharedMemory) hold(frames ...*bridgepb.Frame) {
	var offset uint64
	for _, frame := range frames {
		if m == nil || frame == nil {
			continue
		}
		observations := frame.Observations
		observations.Offset = new(offset)
		offset += uint64(copy(m.data[offset:], observations.Data)) // which is free if it is there already
		observations.Data = nil
	}
}

func (m *sharedMemory) close() {
	if m != nil {
		m.release()
	}
}
