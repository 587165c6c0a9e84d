// Score prints what a policy makes of some orders, for the tests that hold the PyTorch actor to Go's.
// It reads a question as JSON, and writes the log-probability and the entropy of each choice.
package main

import (
	"encoding/json"
	"log"
	"os"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

type question struct {
	Policy      string // a name or a path
	Observation rhpp.Observation
	Orders      []rhpp.Order
}

type answer struct{ LogProb, Entropy []float32 }

func main() {
	if err := score(); err != nil {
		log.Fatal(err)
	}
}

func score() error {
	var q question
	if err := json.NewDecoder(os.Stdin).Decode(&q); err != nil {
		return err
	}
	checkpoint, err := checkpoints.Open(q.Policy)
	if err != nil {
		return err
	}
	choices := len(q.Orders) * q.Observation.Robots
	a := answer{LogProb: make([]float32, choices), Entropy: make([]float32, choices)}
	if err := checkpoint.Actor.NewWorker().Score(&q.Observation, q.Orders, a.LogProb, a.Entropy); err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(a)
}
