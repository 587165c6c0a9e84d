package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// shortPause is the longest time that a crew's workers stay awake with nothing to do.
const shortPause = 2 * time.Millisecond

var (
	crews    atomic.Uint64 // those that were made, which numbers them from 1
	lastCrew atomic.Uint64 // the one that began the latest loop, or noCrew if For did
)

const noCrew = 0

// A Crew runs one loop after another, such as the steps of a batch of environments. One goroutine
// uses it at a time, and it needs no closing.
//
// A core that has gone idle can take a millisecond to wake, above all in a virtual machine. So while
// the loops follow each other closely, the helpers stay awake between them. They do not when the
// pauses are long or other loops run too, for then someone else has a use for their cores.
type Crew struct {
	number  uint64
	workers int
	latest  atomic.Pointer[shift]
	awake   chan struct{} // holds a token for each helper
	ended   time.Time     // when the last loop did
}

// shift is a loop, with the time for which its workers stay awake once they have nothing to do.
type shift struct {
	*loop
	linger time.Duration
}

// NewCrew returns a crew of at most the given number of workers, the caller among them.
func NewCrew(workers int) *Crew {
	return &Crew{number: crews.Add(1), workers: workers, awake: make(chan struct{}, max(workers-1, 0))}
}

// Try is the function Try, on this crew.
func (c *Crew) Try(n int, body func(i int) error) error {
	if n == 0 {
		return nil
	}
	var first firstError
	s := &shift{loop: newLoop(n, func(_, i int) { first.note(i, body(i)) })}
	workers := min(c.workers, n)
	alone := lastCrew.Swap(c.number) == c.number
	// With more workers than cores, those that linger would keep the caller from its own.
	if alone && time.Since(c.ended) < shortPause && workers <= runtime.GOMAXPROCS(0) {
		s.linger = shortPause
	}
	c.latest.Store(s)
	for len(c.awake) < workers-1 && c.signOn() {
		go c.help()
	}
	c.finish(s)
	c.ended = time.Now()
	return first.err
}

// Meanwhile gives the helpers that linger after a loop something to do, which may as well be left undone.
// The caller must stop that before the next loop. Once stop has returned, no call of body is under way.
func (c *Crew) Meanwhile(n int, body func(i int)) (stop func()) {
	last := c.latest.Load()
	if n == 0 || last == nil || last.linger == 0 {
		return func() {}
	}
	var stopped atomic.Bool
	s := &shift{linger: last.linger}
	s.loop = newLoop(n, func(_, i int) {
		if !stopped.Load() {
			body(i)
		}
	})
	c.latest.Store(s)
	return func() {
		stopped.Store(true)
		c.finish(s)
	}
}

// finish runs the iterations that no helper has claimed, and waits for the others.
func (c *Crew) finish(s *shift) {
	s.work(0)
	c.await(s, func() bool { return s.unfinished.Load() == 0 })
	s.wait()
}

// signOn counts one more helper, unless the crew is full.
func (c *Crew) signOn() bool {
	select {
	case c.awake <- struct{}{}:
		return true
	default:
		return false
	}
}

// help works on each shift that comes in time, and then signs off.
func (c *Crew) help() {
	for {
		s := c.latest.Load()
		s.work(0)
		if c.await(s, func() bool { return c.latest.Load() != s }) {
			continue
		}
		<-c.awake
		// A shift that began just now has counted on this helper.
		if c.latest.Load() == s || !c.signOn() {
			return
		}
	}
}

// await reports whether something happens while a worker lingers after a shift.
func (c *Crew) await(s *shift, happened func() bool) bool {
	began := time.Now()
	for time.Since(began) < s.linger && lastCrew.Load() == c.number {
		if happened() {
			return true
		}
		yield()
	}
	return false
}
