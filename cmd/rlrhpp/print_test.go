package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestALongWaitIsCountedAndThenErased(t *testing.T) {
	for wait, want := range map[time.Duration]string{
		500 * time.Millisecond:  "",
		2500 * time.Millisecond: "\rwait: 1 s\rwait: 2 s\r         \r",
	} {
		synctest.Test(t, func(t *testing.T) {
			var shown strings.Builder
			stop := countWait(&shown, "wait", time.Second)
			time.Sleep(wait)
			stop()
			stop()
			if shown.String() != want {
				t.Errorf("after %v: got %q, want %q", wait, &shown, want)
			}
		})
	}
}
