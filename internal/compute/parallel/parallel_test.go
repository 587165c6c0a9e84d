package parallel

import (
	"fmt"
	"testing"
)

func TestTryRunsEverythingAndReportsTheLowestFailure(t *testing.T) {
	for workers := range 5 {
		calls := make([]int, 100)
		err := Try(len(calls), workers, func(_, i int) error {
			calls[i]++
			if i%30 == 29 {
				return fmt.Errorf("%d", i)
			}
			return nil
		})
		if err == nil || err.Error() != "29" {
			t.Errorf("%d workers: got %v", workers, err)
		}
		for i, n := range calls {
			if n != 1 {
				t.Errorf("%d workers: %d ran %d times", workers, i, n)
			}
		}
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "boom" {
			t.Errorf("got %v", cause)
		}
	}()
	For(8, 4, func(int, int) { panic("boom") })
}
