package guide

import (
	_ "embed" // for the shipped model
	"encoding/json"
	"sync"
)

//go:embed learned.json
var shippedWeights []byte

// Shipped returns the model that comes with the program.
func Shipped() *Model { return shipped() }

var shipped = sync.OnceValue(func() *Model {
	var weights []float32
	if err := json.Unmarshal(shippedWeights, &weights); err != nil {
		panic(err) // the file is compiled in
	}
	model, err := NewModel(weights)
	if err != nil {
		panic(err)
	}
	return model
})
