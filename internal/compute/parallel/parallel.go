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
	lastCrew.Store(noCrew) // lingering helpers make room
	l := newLoop(n, body)
	for worker := 1; worker < workers; worker++ {
		go l.work(worker)
	}
	l.work(0)
	l.wait()
}

// Try is For with a body that can fail. It runs every iteration and returns the
// error of the lowest i, which is the same for any number of workers.
func Try(n, workers int, body func(worker, i int) error) error {
	var first firstError
	For(n, workers, func(worker, i int) { first.note(i, body(worker, i)) })
	return first.err
}

// firstError keeps the error of the lowest iteration.
type firstError struct {
	mutex sync.Mutex
	index int
	err   error
}

func (f *firstError) note(i int, err error) {
	if err == nil {
		return
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.err == nil || i < f.index {
		f.index, f.err = i, err
	}
}

// loop is the iterations of one call, which workers claim one by one.
// It can end without a worker that is slow to start.
type loop struct {
	n          int
	body       func(worker, i int)
	claimed    atomic.Int64
	unfinished atomic.Int64
	done       chan struct{} // closed when all have finished
	panicked   atomic.Pointer[any]
}

// newLoop returns a loop of at least one iteration.
func newLoop(n int, body func(worker, i int)) *loop {
	l := &loop{n: n, body: body, done: make(chan struct{})}
	l.unfinished.Store(int64(n))
	return l
}

// work runs iterations until all are claimed.
func (l *loop) work(worker int) {
	for {
		i := int(l.claimed.Add(1)) - 1
		if i >= l.n {
			return
		}
		l.run(worker, i)
	}
}

func (l *loop) run(worker, i int) {
	defer func() {
		if cause := recover(); cause != nil {
			l.panicked.CompareAndSwap(nil, new(cause))
		}
		if l.unfinished.Add(-1) == 0 {
			close(l.done)
		}
	}()
	l.body(worker, i)
}

// wait returns when all iterations have finished, or raises the panic of one.
func (l *loop) wait() {
	<-l.done
	if cause := l.panicked.Load(); cause != nil {
		panic(*cause)
	}
}
