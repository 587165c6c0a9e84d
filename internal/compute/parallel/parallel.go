// Package parallel spreads the iterations of a loop over threads.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Threads returns the number of threads that a setting asks for: 0 means one for each core.
func Threads(setting int) int {
	if setting > 0 {
		return setting
	}
	return runtime.GOMAXPROCS(0)
}

// For calls body(worker, i) for each i below n, on at most the given number of
// workers, and waits for them. Calls with the same worker never overlap, so the
// number may index scratch space. A panic in body is raised again in the caller.
func For(n, workers int, body func(worker, i int)) {
	workers = min(workers, n)
	if workers <= 1 {
		for i := range n {
			body(0, i)
		}
		return
	}
	var (
		next     atomic.Int64
		panicked atomic.Pointer[any]
		group    sync.WaitGroup
	)
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				panicked.CompareAndSwap(nil, &cause)
			}
		}()
		for {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			body(worker, i)
		}
	}
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	if cause := panicked.Load(); cause != nil {
		panic(*cause)
	}
}

// Try is For with a body that can fail. It runs every iteration and returns the
// error of the lowest i, which is the same for any number of workers.
func Try(n, workers int, body func(worker, i int) error) error {
	var (
		mutex      sync.Mutex
		first      error
		firstIndex = n
	)
	For(n, workers, func(worker, i int) {
		err := body(worker, i)
		if err == nil {
			return
		}
		mutex.Lock()
		defer mutex.Unlock()
		if i < firstIndex {
			first, firstIndex = err, i
		}
	})
	return first
}
