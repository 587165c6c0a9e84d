package bridge

import (
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

const unixScheme = "unix:"

// listen opens an address. TCP connections get Go's keep-alive probes, which
// find a client whose machine has gone.
func listen(address string) (listener net.Listener, err error) {
	path, unix := strings.CutPrefix(address, unixScheme)
	switch {
	case !unix:
		listener, err = net.Listen("tcp", address)
	case path == "":
		listener, err = listenPrivately()
	default:
		listener, err = listenUnix(strings.TrimPrefix(path, "//"))
	}
	if err != nil {
		return nil, bad.Input("%w", err)
	}
	return listener, nil
}

// removeDeadSocket removes the file at path if it is a socket on which nobody listens.
func removeDeadSocket(path string) {
	info, err := os.Lstat(path)
	if err != nil || info.Mode().Type() != fs.ModeSocket {
		return
	}
	conn, err := net.Dial("unix", path)
	switch {
	case err == nil:
		_ = conn.Close()
	case errors.Is(err, syscall.ECONNREFUSED):
		_ = os.Remove(path)
	}
}

// listenUnix opens a socket for this user only, in place of one that a dead server left.
func listenUnix(path string) (net.Listener, error) {
	removeDeadSocket(path)
	listener, err := net.Listen("unix", path)
	if err != nil {
		return nil, err
	}
	if err := os.Chmod(path, 0o600); err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return listener, nil
}

func listenPrivately() (net.Listener, error) {
	parent := os.TempDir()
	if len(parent) > 70 { // the whole path must fit in about 100 bytes
		parent = "/tmp"
	}
	folder, err := os.MkdirTemp(parent, "rlrhpp-")
	if err != nil {
		return nil, err
	}
	listener, err := listenUnix(filepath.Join(folder, "socket"))
	if err != nil {
		return nil, errors.Join(err, os.Remove(folder))
	}
	return privateListener{listener, folder}, nil
}

// privateListener removes its folder when it is closed.
type privateListener struct {
	net.Listener
	folder string
}

func (l privateListener) Close() error { return errors.Join(l.Listener.Close(), os.Remove(l.folder)) }
