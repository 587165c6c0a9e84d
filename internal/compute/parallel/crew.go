package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// shortPause is the longest time that a crew's workers stay awake with nothing to do.
const shortPause = 2 * time.Millisecond

// lastCrew is the number of the crew that began a loop last, and crews counts those that were made.
var lastCrew, crews atomic.Uint64

// A Crew runs one loop after another, such as the steps of a batch of environments. One goroutine
// uses it at a time, and it needs no closing.
//
// A core that has gone idle can take a millisecond to wake, above all in a virtual machine. So while
// the loops follow each other closely, the helpers stay awake between them. They do not when the
// pauses are long or other crews are at work, for then someone else has a use for their cores.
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
	s.work(0)
	s.await(func() bool { return s.unfinished.Load() == 0 })
	s.wait()
	c.ended = time.Now()
	return first.err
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
		if s.await(func() bool { return c.latest.Load() != s }) {
			continue
		}
		<-c.awake
		// A shift that began just now has counted on this helper.
		if c.latest.Load() == s || !c.signOn() {
			return
		}
	}
}

// await reports whether something happens while a worker lingers.
func (s *shift) await(happened func() bool) bool {
	for began := time.Now(); time.Since(began) < s.linger; yield() {
		if happened() {
			return true
		}
	}
	return false
}
