package main

import (
	"io"
	"net"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/train"
)

func workerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "worker",
		Short:  "Do the jobs of a training run, from standard input to standard output; rlrhpp-ray starts it",
		Args:   noArgs,
		Hidden: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			// A read of standard input cannot be interrupted, so a signal does not wait for it.
			ended := make(chan error, 1)
			go func() { ended <- train.Work(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout()) }()
			select {
			case err := <-ended:
				return err
			case <-cmd.Context().Done():
				return cmd.Context().Err()
			}
		},
	}
}

// workerFlags lead train to its remote workers.
type workerFlags struct {
	count  int
	socket string
}

func (f *workerFlags) bind(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.count, "workers", 0, "set by rlrhpp-ray: the remote workers that do the work")
	cmd.Flags().StringVar(&f.socket, "worker-socket", "",
		"set by rlrhpp-ray: a Unix socket, each connection to which leads to a worker")
}

// connect returns a stream to each worker, or none if there are to be none.
func (f *workerFlags) connect() (streams []io.ReadWriteCloser, err error) {
	if f.count == 0 && f.socket == "" {
		return nil, nil
	}
	if f.socket == "" {
		return nil, bad.Input("--workers is for rlrhpp-ray train, which starts them; on one machine use --threads")
	}
	if err := limit.Range("workers", f.count, 1, 4096); err != nil {
		return nil, err
	}
	for range f.count {
		stream, err := net.Dial("unix", f.socket)
		if err != nil {
			return nil, err
		}
		streams = append(streams, stream)
	}
	return streams, nil
}
