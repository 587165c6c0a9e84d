// Package remote hands jobs to workers in other processes, over any streams of bytes.
//
// A message is its length, as 8 big-endian bytes, and then so many bytes of msgpack. Each
// request gets one reply. A request holds all that its jobs depend on, so whoever carries the
// messages may give it to any worker, and to another if that one is lost.
package remote

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/packed"
)

const (
	// version changes with any message. Both ends must have the same.
	version    = 1
	maxMessage = 1 << 36
	// trustedLength is as much memory as a message gets before its bytes have come.
	trustedLength = 64 << 20
)

// A request is some jobs of one kind, and the state that they share.
type request[State, Jobs any] struct {
	Version int
	Kind    string
	State   State
	Jobs    Jobs
}

// A reply has a result for each job, or else a failure.
type reply[Results any] struct {
	Results Results
	Failure *Failure
}

// A Failure is the error of a job. Another worker would meet it too.
type Failure struct {
	Message string
	// Diverged is set if a number stopped being finite.
	Diverged bool
}

func (f *Failure) Error() string { return f.Message }

func send(w io.Writer, message any) error {
	const header = 8
	buffer := bytes.NewBuffer(make([]byte, header))
	if err := msgpack.NewEncoder(buffer).Encode(message); err != nil {
		return err
	}
	data := buffer.Bytes()
	binary.BigEndian.PutUint64(data, uint64(len(data)-header))
	_, err := w.Write(data)
	return err
}

// receive returns io.EOF only if the stream ends between two messages.
func receive(r io.Reader, message any) error {
	var length uint64
	if err := binary.Read(r, binary.BigEndian, &length); err != nil {
		return err
	}
	if length > maxMessage {
		return bad.Input("the input is not a message of a training run")
	}
	var buffer bytes.Buffer
	buffer.Grow(int(min(length, trustedLength)) + bytes.MinRead)
	_, err := io.CopyN(&buffer, r, int64(length))
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	if err != nil {
		return err
	}
	if err := packed.Decode(buffer.Bytes(), message); err != nil {
		return bad.Input("a message is damaged: %s", err.Error()) // not wrapped, as it may be io.EOF
	}
	return nil
}

// Numbers travel as their own bytes, which keeps every bit and is quicker than msgpack's arrays.
type Numbers[T int32 | float32 | float64] []T

// MarshalBinary returns the numbers in little-endian form.
func (n Numbers[T]) MarshalBinary() ([]byte, error) {
	return binary.Append(nil, binary.LittleEndian, []T(n))
}

// UnmarshalBinary is the reverse of MarshalBinary.
func (n *Numbers[T]) UnmarshalBinary(data []byte) error {
	size := binary.Size(T(0))
	if len(data)%size != 0 {
		return fmt.Errorf("%d bytes are no whole number of values", len(data))
	}
	*n = make([]T, len(data)/size)
	_, err := binary.Decode(data, binary.LittleEndian, []T(*n))
	return err
}
