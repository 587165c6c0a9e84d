package need

import (
	"runtime"
	"sync"
	"testing"
)

// spy notes how a test ends.
type spy struct {
	testing.TB
	ending string
}

func (s *spy) Skip(...any)           { s.end("skip") }
func (s *spy) Fatalf(string, ...any) { s.end("fail") }

func (s *spy) end(how string) {
	s.ending = how
	runtime.Goexit()
}

func TestWhatIsMissingFailsOnlyInCI(t *testing.T) {
	for ci, want := range map[string]string{"true": "fail", "false": "skip", "": "skip"} {
		t.Setenv("CI", ci)
		test := &spy{TB: t}
		var group sync.WaitGroup
		group.Go(func() { Missing(test, "no browser") })
		group.Wait()
		if test.ending != want {
			t.Errorf("with CI=%s the test ends by %q, want %q", ci, test.ending, want)
		}
	}
}
