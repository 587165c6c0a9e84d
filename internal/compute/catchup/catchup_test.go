package catchup_test

import (
	"reflect"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/catchup"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Robot 0 steps into the siding and back, to let robot 1 pass. Four steps of that were due.
func TestResume(t *testing.T) {
	checker := mapf.NewChecker(mapf.MustGrid(`
		....
		@.@@`))
	planned := []mapf.Path{{1, 5, 5, 1, 2, 3}, {3, 2, 1, 0, 0, 0}}
	for name, c := range map[string]struct {
		at   []mapf.Cell
		want []mapf.Path
	}{
		"on time":            {[]mapf.Cell{2, 0}, []mapf.Path{{2, 3}, {0, 0}}},
		"one waits":          {[]mapf.Cell{5, 2}, []mapf.Path{{5, 5, 1, 2, 3}, {2, 1, 0, 0, 0}}},
		"on its first visit": {[]mapf.Cell{1, 2}, []mapf.Path{{1, 5, 5, 1, 2, 3}, {2, 2, 1, 0, 0, 0}}},
		"on its last visit":  {[]mapf.Cell{1, 0}, []mapf.Path{{1, 2, 3}, {0, 0, 0}}},
		"off its path":       {[]mapf.Cell{0, 3}, nil},
	} {
		if got, _ := catchup.Resume(planned, 4, c.at, checker); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
