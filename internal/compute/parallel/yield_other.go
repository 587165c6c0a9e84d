//go:build !linux

package parallel

import "runtime"

// yield lets other goroutines run first.
func yield() { runtime.Gosched() }
