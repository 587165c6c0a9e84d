package guide

import (
	_ "embed" // for the shipped models
	"encoding/json"
	"sync"
)

var (
	//go:embed learned.json
	shippedWeights []byte
	//go:embed learned-turning.json
	turningWeights []byte

	shipped        = sync.OnceValue(func() *Model { return mustDecode(shippedWeights) })
	shippedTurning = sync.OnceValue(func() *Model { return mustDecode(turningWeights) })
)

// Shipped returns the model that comes with the program, for robots that do not turn.
func Shipped() *Model { return shipped() }

// ShippedFor returns the model that was trained with turning, or without.
func ShippedFor(turning bool) *Model {
	if turning {
		return shippedTurning()
	}
	return shipped()
}

func mustDecode(file []byte) *Model {
	var weights []float32
	if err := json.Unmarshal(file, &weights); err != nil {
		panic(err) // the file is compiled in
	}
	model, err := NewModel(weights)
	if err != nil {
		panic(err)
	}
	return model
}
