package policy_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Gradient ascent teaches an actor to put robot 1 first, then 2, then 0.
func Example() {
	architecture := policy.PaperArchitecture().ForMap(2, 3)
	architecture.PathLength = 2
	actor, err := policy.NewActor(architecture, 0)
	if err != nil {
		log.Fatal(err)
	}
	worker := actor.NewWorker()
	obs := &rhpp.Observation{View: worker.View(), Robots: 3, Rows: 2, Cols: 3, Paths: []mapf.Cell{0, 1, 2, 1, 5, 4}}

	for step := range 200 {
		grad := make([]float32, len(actor.Weights()))
		err := worker.Gradient(obs, []rhpp.Order{{1, 2, 0}}, func(logProb, _, dLogProb, _ []float32) {
			if step == 0 {
				fmt.Printf("probability at first: %.1f\n", math.Exp(float64(logProb[0]+logProb[1]+logProb[2])))
			}
			copy(dLogProb, []float32{1, 1, 1})
		}, grad)
		if err != nil {
			log.Fatal(err)
		}
		for i, g := range grad {
			actor.Weights()[i] += 0.01 * g
		}
	}

	orders := []rhpp.Order{make(rhpp.Order, 3), make(rhpp.Order, 3)}
	if err := worker.Orders(obs, rand.New(rand.NewPCG(1, 2)), orders); err != nil {
		log.Fatal(err)
	}
	fmt.Println("orders at last:", orders)
	// Output:
	// probability at first: 0.2
	// orders at last: [[1 2 0] [1 2 0]]
}
