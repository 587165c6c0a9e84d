package remote

import (
	"context"
	"errors"
	"io"
	"testing"
	"time"
)

// silent is the stream to a worker that never replies, and is slow to close.
// Its counts have no lock, so the race detector sees any use that outlasts Do.
type silent struct {
	onRequest        func()
	hungUp           chan struct{}
	requests, closes int
}

func (s *silent) Write(request []byte) (int, error) {
	s.requests++
	s.onRequest()
	return len(request), nil
}

func (s *silent) Read([]byte) (int, error) {
	<-s.hungUp
	return 0, io.ErrClosedPipe
}

func (s *silent) Close() error {
	close(s.hungUp)
	time.Sleep(10 * time.Millisecond)
	s.closes++
	return nil
}

func TestCancellingEndsTheRequestsAndClosesEachStreamOnce(t *testing.T) {
	for _, sentBefore := range []int{0, 1} {
		ctx, cancel := context.WithCancel(t.Context())
		if sentBefore == 0 {
			cancel()
		}
		stream := &silent{onRequest: cancel, hungUp: make(chan struct{})}
		pool := &Pool{Streams: []io.ReadWriteCloser{stream}}

		_, err := Do[int](ctx, pool, Batch[int]{Jobs: []int{1, 2, 3}, PerRequest: 1})
		if !errors.Is(err, context.Canceled) || stream.requests != sentBefore || stream.closes != 1 {
			const format = "cancelled after %d requests: %d requests, %d closes, and the error %v"
			t.Errorf(format, sentBefore, stream.requests, stream.closes, err)
		}
		if err := pool.Close(); err != nil || stream.closes != 1 {
			t.Errorf("another Close gives %v, and makes %d closes", err, stream.closes)
		}
	}
}
