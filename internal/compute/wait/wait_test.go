package wait

import (
	"slices"
	"testing"
)

func TestWhoWaits(t *testing.T) {
	repair := New(9) // shared, so that a call which leaves something behind is noticed
	for _, test := range []struct {
		name        string
		moves       []Move
		order, want []int32
	}{
		{"following", []Move{{0, 1}, {1, 2}}, []int32{0, 1}, nil},
		{"rotating", []Move{{0, 1}, {1, 4}, {4, 3}, {3, 0}}, []int32{2, 0, 3, 1}, nil},
		{"one cell for two", []Move{{0, 1}, {2, 1}}, []int32{1, 0}, []int32{0}},
		{"head on", []Move{{0, 1}, {1, 0}}, []int32{0, 1}, []int32{1, 0}},
		{"a queue", []Move{{0, 1}, {1, 2}, {2, 2}}, []int32{0, 1, 2}, []int32{1, 0}},
		{"a queue behind a loser", []Move{{0, 1}, {1, 2}, {5, 2}}, []int32{0, 2, 1}, []int32{1, 0}},
	} {
		if got := repair.Blocked(test.moves, test.order); !slices.Equal(got, test.want) {
			t.Errorf("%s: robots %v wait, want %v", test.name, got, test.want)
		}
	}
}
