package mapf

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// scatteredGrid has a share of blocked cells, and a share of cells with random exits.
func scatteredGrid(tb testing.TB, rng *rand.Rand, rows, cols int, blocked, oneWay float64) *Grid {
	tb.Helper()
	lines := make([]string, rows)
	exits := slices.Repeat([]Exits{0b1111}, rows*cols)
	for row := range lines {
		line := slices.Repeat([]Role{Travel}, cols)
		for col := range line {
			if rng.Float64() < blocked && row+col > 0 {
				line[col] = Blocked
			}
			if rng.Float64() < oneWay {
				exits[row*cols+col] = Exits(rng.IntN(16))
			}
		}
		lines[row] = string(line)
	}
	g, err := NewGrid(lines, exits)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func TestAPatchHoldsTheDistancesOfAFlood(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	searched, patches := 0, 0
	for range 150 {
		g := scatteredGrid(t, rng, 1+rng.IntN(120), 1+rng.IntN(260), 0.4*rng.Float64(), 0.1*float64(rng.IntN(2)))
		cells := g.Cells()
		for range 8 {
			goal, around, radius := cells[rng.IntN(len(cells))], cells[rng.IntN(len(cells))], rng.IntN(40)
			field := g.cutPatch(goal, around, radius)
			patches++
			if g.fields.get(goal) == nil {
				searched++
			}
			flooded, p := g.newField(goal), field.patch
			for i := range p.steps {
				c := g.At(p.top+i/p.width(), p.left+i%p.width())
				if got, want := field.From(c), flooded.From(c); got != want {
					t.Fatalf("%dx%d: from %s to %s is %d, not %d", g.rows, g.cols, g.Name(c), g.Name(goal), got, want)
				}
			}
		}
	}
	if searched < patches/2 {
		t.Errorf("only %d of %d patches did without a flood", searched, patches)
	}
}

func BenchmarkPatch(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	g := scatteredGrid(b, rng, 1500, 1500, 0.1, 0)
	cells := g.Cells()
	b.Run("search", func(b *testing.B) {
		for b.Loop() {
			g.cutPatch(cells[rng.IntN(len(cells))], cells[rng.IntN(len(cells))], 100)
		}
	})
	b.Run("flood", func(b *testing.B) {
		for b.Loop() {
			g.newField(cells[rng.IntN(len(cells))])
		}
	})
}
