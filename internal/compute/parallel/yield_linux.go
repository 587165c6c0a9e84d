package parallel

import "golang.org/x/sys/unix"

// yield lets any other thread that waits for this core run first, such as that of the client.
func yield() { _, _, _ = unix.RawSyscall(unix.SYS_SCHED_YIELD, 0, 0, 0) }
