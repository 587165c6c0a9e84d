package layout_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func named(t *testing.T, name string) *layout.Warehouse {
	t.Helper()
	w, err := layout.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestLayoutsEqualThePublicMaps(t *testing.T) {
	for name, file := range map[string]string{
		"amazon": "rl-rh-pp/kiva.map", "symbotic": "rl-rh-pp/symbotic.map",
		"kiva": "rhcr/kiva.map", "sorting": "rhcr/sorting_map.grid",
	} {
		public, err := load.Warehouse(load.Source{Map: testmap.Data(t, file)})
		if err != nil {
			t.Fatal(err)
		}
		if w := named(t, name); !w.Grid.Equal(public.Grid) || !slices.Equal(w.Starts, public.Starts) {
			t.Errorf("%s differs from %s", name, file)
		}
	}
}

func TestStartCells(t *testing.T) {
	for name, want := range map[string]int{"amazon": 422, "kiva": 192, "symbotic": 5*39 + 8*13, "sorting": 2570} {
		if got := len(named(t, name).Starts); got != want {
			t.Errorf("%s has %d, want %d", name, got, want)
		}
	}
}

func TestSymboticVariantsKeepTheSizeAndDiffer(t *testing.T) {
	seen := []*mapf.Grid{named(t, "symbotic").Grid}
	for _, variant := range []string{"short", "long", "switch", "alternate"} {
		g := named(t, "symbotic-"+variant).Grid
		if g.Rows() != 33 || g.Cols() != 39 || slices.ContainsFunc(seen, g.Equal) {
			t.Errorf("%s: %v", variant, g.Lines())
		}
		seen = append(seen, g)
	}
}

func TestOtherSizesFitAndAreConnected(t *testing.T) {
	for _, name := range layout.Names() {
		for rows := 20; rows < 27; rows++ {
			cols := 3*rows - 30
			g := named(t, fmt.Sprintf("%s-%dx%d", name, rows, cols)).Grid
			if g.Rows() > rows || g.Cols() > cols || len(layout.LargestPart(g)) != len(g.Cells()) {
				t.Errorf("%s in %dx%d: %v", name, rows, cols, g.Lines())
			}
		}
	}
}

func TestTheLargestPartLeavesOutCellsWithNoWayBack(t *testing.T) {
	const left, right = 1 << mapf.Left, 1 << mapf.Right
	// 0 → 1 ⇄ 2 → 3
	g, err := mapf.NewGrid([]string{"...."}, []mapf.Exits{right, right, left | right, 0})
	if err != nil {
		t.Fatal(err)
	}
	if part := layout.LargestPart(g); !slices.Equal(part, []mapf.Cell{1, 2}) {
		t.Errorf("the largest part is %v", part)
	}
}

func TestGoalsKeepToWorkCellsOnlyIfThereAreTwo(t *testing.T) {
	for drawing, want := range map[string]string{"e...": "[0 1 2 3]", "e..e": "[0 3]"} {
		w, err := layout.ForGrid("test", mapf.MustGrid(drawing))
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(w.Tasks); got != want {
			t.Errorf("%s has the goals %s, want %s", drawing, got, want)
		}
	}
}

func ExampleForGrid() {
	w, _ := layout.ForGrid("mine", mapf.MustGrid("..@..."))
	fmt.Println(w.Starts, w.Tasks) // only the largest part is used
	// Output: [3 4 5] [3 4 5]
}
