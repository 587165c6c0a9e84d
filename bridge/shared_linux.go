package bridge

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// newSharedMemory returns memory that is in no folder, so nothing is left of it however the processes end.
func newSharedMemory(name string, size int) (*sharedMemory, error) {
	fd, err := unix.MemfdCreate(name, unix.MFD_CLOEXEC|unix.MFD_ALLOW_SEALING)
	if err != nil {
		return nil, err
	}
	data, err := mapSealed(fd, size)
	if err != nil {
		_ = unix.Close(fd)
		return nil, err
	}
	release := func() {
		_ = unix.Munmap(data)
		_ = unix.Close(fd)
	}
	return &sharedMemory{data: data, path: fmt.Sprintf("/proc/%d/fd/%d", os.Getpid(), fd), release: release}, nil
}

// mapSealed gives a file a size that no client can shrink, which would crash the server, and maps it.
func mapSealed(fd, size int) ([]byte, error) {
	if err := unix.Ftruncate(fd, int64(size)); err != nil {
		return nil, err
	}
	if _, err := unix.FcntlInt(uintptr(fd), unix.F_ADD_SEALS, unix.F_SEAL_SHRINK); err != nil {
		return nil, err
	}
	return unix.Mmap(fd, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
}
