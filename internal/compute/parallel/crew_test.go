package parallel

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestACrewRunsEachIterationOnceOnNoMoreThanItsWorkers(t *testing.T) {
	for workers := range 5 {
		crew := NewCrew(workers)
		for n := range 200 {
			if n%50 == 0 {
				time.Sleep(shortPause) // about when its helpers leave
			}
			calls := make([]int, n%20)
			var busy atomic.Int64
			err := crew.Try(len(calls), func(i int) error {
				defer busy.Add(-1)
				if at := busy.Add(1); int(at) > max(workers, 1) {
					return fmt.Errorf("%d ran at once", at)
				}
				runtime.Gosched()
				calls[i]++
				return nil
			})
			if err != nil {
				t.Fatalf("%d workers: %v", workers, err)
			}
			for i, count := range calls {
				if count != 1 {
					t.Fatalf("%d workers, loop %d: %d ran %d times", workers, n, i, count)
				}
			}
		}
	}
}

// Each iteration waits for the others, so a loop that lacked a helper would never end.
func TestEveryLoopOfACrewGetsAllItsWorkers(t *testing.T) {
	for _, workers := range []int{2, 5} {
		crew := NewCrew(workers)
		for n := range 300 {
			if n%10 == 0 {
				time.Sleep(shortPause)
			}
			var arrived sync.WaitGroup
			arrived.Add(workers)
			err := crew.Try(workers, func(i int) error {
				arrived.Done()
				arrived.Wait()
				return fmt.Errorf("%d", i)
			})
			if err == nil || err.Error() != "0" {
				t.Fatalf("%d workers, loop %d: got %v, not the lowest failure", workers, n, err)
			}
		}
	}
}

func TestHelpersLingerOnlyWhileOneCrewsLoopsFollowClosely(t *testing.T) {
	lingers := func(crew *Crew, pause time.Duration) bool {
		crew.ended = time.Now().Add(-pause)
		if err := crew.Try(2, func(int) error { return nil }); err != nil {
			t.Fatal(err)
		}
		return crew.latest.Load().linger > 0
	}
	const none = -time.Hour // however slowly the test runs
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	crew, other := NewCrew(2), NewCrew(2)
	lingers(crew, none)
	if !lingers(crew, none) {
		t.Error("they leave between close loops")
	}
	if lingers(crew, shortPause) {
		t.Error("they linger after a long pause")
	}
	if lingers(other, none) || lingers(crew, none) {
		t.Error("they linger while two crews take turns")
	}
	For(2, 2, func(int, int) {})
	if lingers(crew, none) {
		t.Error("they linger although another loop ran in the pause")
	}
	runtime.GOMAXPROCS(1)
	if lingers(crew, none) {
		t.Error("they linger on the caller's only core")
	}
}

func TestTheHelpersOfAnIdleCrewLeave(t *testing.T) {
	crew := NewCrew(2)
	for range 10 {
		if err := crew.Try(4, func(int) error { return nil }); err != nil {
			t.Fatal(err)
		}
	}
	select {
	case crew.awake <- struct{}{}: // there is room only when the helper has left
	case <-time.After(time.Minute):
		t.Error("the helper is still awake")
	}
}

func TestACrewGoesOnAfterAPanic(t *testing.T) {
	crew := NewCrew(3)
	for range 2 {
		func() {
			defer func() {
				if cause := recover(); cause != "boom" {
					t.Errorf("got %v", cause)
				}
			}()
			_ = crew.Try(8, func(int) error { panic("boom") })
		}()
	}
}

func TestWorkForAPauseRunsUntilItIsStopped(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	crew := NewCrew(2)
	crew.Meanwhile(3, func(int) { t.Error("it ran before any loop") })()
	for calls := 0; calls < 100; {
		crew.ended = time.Now()
		if err := crew.Try(2, func(int) error { return nil }); err != nil {
			t.Fatal(err)
		}
		var begun, ended atomic.Int64
		stop := crew.Meanwhile(5, func(int) {
			begun.Add(1)
			runtime.Gosched()
			ended.Add(1)
		})
		time.Sleep(shortPause / 20)
		stop()
		count := ended.Load()
		runtime.Gosched()
		if begun.Load() != count {
			t.Fatalf("%d calls have begun, but only %d had ended at the stop", begun.Load(), count)
		}
		calls += int(count)
	}
}
