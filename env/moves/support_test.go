package moves

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// drawn returns the warehouse of a picture, whose rows are parted by spaces. Robot i starts on
// the digit i, and its one goal is the letter with that place in the alphabet, if there is one.
func drawn(picture string) *layout.Warehouse {
	rows := strings.Fields(picture)
	cells := strings.Join(rows, "")
	for i, row := range rows {
		rows[i] = strings.Map(func(r rune) rune { return map[bool]rune{true: '@', false: '.'}[r == '@'] }, row)
	}
	lists := new(task.Lists)
	w := &layout.Warehouse{Name: "drawn", Grid: must.Get(mapf.NewGrid(rows, nil)), FixedStarts: true, Tasks: lists}
	for i := rune(0); strings.ContainsRune(cells, '0'+i); i++ {
		w.Starts = append(w.Starts, mapf.Cell(strings.IndexRune(cells, '0'+i)))
		lists.Goals = append(lists.Goals, nil)
		if goal := strings.IndexRune(cells, 'a'+i); goal >= 0 {
			lists.Goals[i] = []mapf.Cell{mapf.Cell(goal)}
		}
	}
	return w
}

// begin returns an environment with a robot on every start, at the beginning of an episode.
func begin(t testing.TB, w *layout.Warehouse, change func(*Config)) *Env {
	config := DefaultConfig()
	config.Agents = len(w.Starts)
	change(&config)
	e := must.Get(New(w, config))
	must.Pass(t, e.Simulator().Record())
	must.Pass(t, e.Reset(1))
	return e
}

// crowded returns a random warehouse, perhaps with one-way edges, with starts on up to all of its cells.
func crowded(rng *rand.Rand) *layout.Warehouse {
	g := testmap.Random(rng, 5, 7, rng.IntN(2) == 0)
	cells := g.Cells()
	return &layout.Warehouse{Name: "random", Grid: g, Starts: cells[rng.IntN(len(cells)):], Tasks: task.Uniform(cells)}
}

// letters spells the moves, in their order.
const letters = ".^v<>"

func parse(text string) (moves []Move) {
	for _, letter := range text {
		moves = append(moves, Move(strings.IndexRune(letters, letter)))
	}
	return moves
}

func spell(moves []Move) (text string) {
	for _, move := range moves {
		text += letters[move : move+1]
	}
	return text
}

func randomWishes(rng *rand.Rand, robots int) []Move {
	wishes := make([]Move, robots)
	for i := range wishes {
		wishes[i] = Move(rng.IntN(moveCount))
	}
	return wishes
}
