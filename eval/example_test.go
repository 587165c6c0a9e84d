package eval_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
)

func Example() {
	warehouse, err := layout.Named("amazon")
	if err != nil {
		log.Fatal(err)
	}
	spec := eval.DefaultSpec()
	spec.Solver = "pibt"
	spec.Agents, spec.Steps = 20, 100

	result, trace, err := eval.Run{Warehouse: warehouse, Spec: spec, Record: true}.Do(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Solver, trace.Steps(), result.Tasks == trace.Finished())
	// Output: pibt 100 true
}

func ExampleSolversWhere() {
	fmt.Println(eval.SolversWhere(func(s eval.SolverInfo) bool { return s.NeedsWellFormed }))
	// Output: [hold-endpoints dummy-paths]
}
