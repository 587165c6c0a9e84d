package moves_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/moves"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Two robots in a corridor wish for the cell between them, and the lower number gets it.
func Example() {
	corridor := &layout.Warehouse{
		Grid: mapf.MustGrid("..."), Starts: []mapf.Cell{0, 2}, FixedStarts: true,
		Tasks: &task.Lists{Goals: [][]mapf.Cell{{1}, {0}}},
	}
	config := moves.DefaultConfig()
	config.Agents = 2
	e, err := moves.New(corridor, config)
	if err != nil {
		log.Fatal(err)
	}
	if err := e.Reset(0); err != nil {
		log.Fatal(err)
	}
	outcome, err := e.Step(context.Background(), []moves.Move{moves.Right, moves.Left})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("moves %d rewards %v\n", outcome.Moves, outcome.Rewards)
	// Output: moves [4 0] rewards [1 0]
}
