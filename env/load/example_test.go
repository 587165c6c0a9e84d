package load_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
)

// This program does what the command does:
//
//	rlrhpp run --map testdata/small.map --starts testdata/starts.txt --tasks testdata/tasks.txt --steps 40
func Example() {
	warehouse, err := load.Warehouse(load.Source{
		Map:    "testdata/small.map", // or a built-in layout, such as "amazon"
		Starts: "testdata/starts.txt",
		Tasks:  "testdata/tasks.txt",
	})
	if err != nil {
		log.Fatal(err)
	}
	spec := eval.DefaultSpec()
	spec.Agents = load.Agents(warehouse, spec.Agents)
	spec.Steps = 40

	result, _, err := eval.Run{Warehouse: warehouse, Spec: spec}.Do(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %d robots finish %d tasks\n", result.Solver, result.Agents, result.Tasks)
	// Output: rhpp: 2 robots finish 5 tasks
}
