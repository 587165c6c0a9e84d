//go:build !linux

package bridge

import "errors"

func newSharedMemory(string, int) (*sharedMemory, error) { return nil, errors.ErrUnsupported }
