package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
)

// A Pool has a stream to each worker.
type Pool struct {
	// Streams must allow a Close during a Read or Write, which then ends, as with a net.Conn.
	Streams []io.ReadWriteCloser

	closing sync.Once
}

// Close closes the streams, which ends the workers. Any later call only waits until that is done.
func (p *Pool) Close() error {
	var errs []error
	p.closing.Do(func() {
		for _, stream := range p.Streams {
			errs = append(errs, stream.Close())
		}
	})
	return errors.Join(errs...)
}

// A Batch is jobs of one kind.
type Batch[Job any] struct {
	Kind  string
	State any // what they share
	Jobs  []Job
	// PerRequest is the most jobs in a request. Whichever worker is free takes the next request.
	PerRequest int
}

// Do returns the result of each job. If ctx ends first, it sends no more requests, and closes the pool.
func Do[Result, Job any](ctx context.Context, p *Pool, b Batch[Job]) ([]Result, error) {
	stop := context.AfterFunc(ctx, func() { _ = p.Close() })
	defer stop()
	results := make([]Result, len(b.Jobs))
	requests := (len(b.Jobs) + b.PerRequest - 1) / b.PerRequest
	err := parallel.Try(requests, len(p.Streams), func(worker, i int) error {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		from, to := i*b.PerRequest, min((i+1)*b.PerRequest, len(b.Jobs))
		asked := request[any, []Job]{Version: version, Kind: b.Kind, State: b.State, Jobs: b.Jobs[from:to]}
		return call(p.Streams[worker], asked, results[from:to])
	})
	if ctx.Err() != nil {
		_ = p.Close() // so that the closing does not outlast this call
		return nil, ctx.Err()
	}
	return results, err
}

// call sends a request, and fills results from its reply.
func call[Result any](stream io.ReadWriter, request any, results []Result) error {
	if err := send(stream, request); err != nil {
		return fmt.Errorf("cannot reach a worker: %w", err)
	}
	var answer reply[[]Result]
	if err := receive(stream, &answer); err != nil {
		return fmt.Errorf("a worker gave no reply: %w", err)
	}
	if answer.Failure != nil {
		return answer.Failure
	}
	if len(answer.Results) != len(results) {
		return fmt.Errorf("a worker gave %d results for %d jobs", len(answer.Results), len(results))
	}
	copy(results, answer.Results)
	return nil
}
