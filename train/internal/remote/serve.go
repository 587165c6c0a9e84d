package remote

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/rlrhpp/rlrhpp/internal/input/packed"
)

// A Handler does the jobs of one kind. Handle makes one.
type Handler func(ctx context.Context, jobs msgpack.RawMessage) (results any, err error)

// Handle returns the handler that decodes jobs for a function, which gives a result for each.
func Handle[Job, Result any](do func(context.Context, []Job) ([]Result, error)) Handler {
	return func(ctx context.Context, encoded msgpack.RawMessage) (any, error) {
		var jobs []Job
		if err := packed.Decode(encoded, &jobs); err != nil {
			return nil, err
		}
		return do(ctx, jobs)
	}
}

// A Worker answers requests.
type Worker[State any] struct {
	// Adopt gets the state of each request before a handler gets its jobs.
	Adopt    func(context.Context, State) error
	Handlers map[string]Handler // by kind
	// Describe turns the error of a job into what the reply says.
	Describe func(error) *Failure
}

// Serve answers the requests of in until that ends. If ctx ends during
// a request it does not reply, since the jobs are not at fault.
func (w Worker[State]) Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	for {
		var asked request[State, msgpack.RawMessage]
		err := receive(in, &asked)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		results, err := w.do(ctx, asked)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		answer := reply[any]{Results: results}
		if err != nil {
			answer = reply[any]{Failure: w.Describe(err)}
		}
		if err := send(out, answer); err != nil {
			return err
		}
	}
}

func (w Worker[State]) do(ctx context.Context, asked request[State, msgpack.RawMessage]) (any, error) {
	handler := w.Handlers[asked.Kind]
	if asked.Version != version || handler == nil {
		const format = "it cannot do %q in version %d: every node needs the same rlrhpp"
		return nil, fmt.Errorf(format, asked.Kind, asked.Version)
	}
	if err := w.Adopt(ctx, asked.State); err != nil {
		return nil, err
	}
	return handler(ctx, asked.Jobs)
}
