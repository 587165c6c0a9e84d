package train_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/rlrhpp/rlrhpp/train"
)

func Example() {
	dir, _ := os.MkdirTemp("", "run")
	defer os.RemoveAll(dir)

	config := train.DefaultConfig()
	config.Agents, config.Steps, config.Envs, config.Iterations = 10, 20, 2, 2
	trainer, err := train.Start(dir, config, nil)
	if err != nil {
		log.Fatal(err)
	}
	defer trainer.Close()
	fmt.Println(trainer.Run(context.Background(), func(m train.Metrics) { fmt.Println("iteration", m.Iteration) }))
	// Output:
	// iteration 1
	// iteration 2
	// <nil>
}
