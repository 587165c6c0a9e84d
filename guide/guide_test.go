package guide

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// shuttle is traffic between the two ends of a ring, which has a way along its top and one along its bottom.
func shuttle() Demand {
	g := mapf.MustGrid(`
		.........
		.@@@@@@@.
		.........`)
	west, east := g.At(1, 0), g.At(1, 8)
	return Demand{Grid: g, Robots: 6, Legs: []Leg{{west, east}, {east, west}}}
}

func TestOppositeFlowsTakeDifferentWays(t *testing.T) {
	flows := must.Get(Assign(t.Context(), shuttle(), 1))
	g, costs := flows.Grid, flows.Costs()
	for _, row := range []int{0, 2} {
		here, next := g.At(row, 4), g.At(row, 5)
		east, west := flows.along(here, next), flows.along(next, here)
		if min(east, west) > 0.01 || max(east, west) < 0.2 {
			t.Errorf("row %d carries %v robots a step east and %v west", row, east, west)
		}
		eastIsCheaper := costs.Moves[here][mapf.Right] < costs.Moves[next][mapf.Left]
		if eastIsCheaper != (east > west) {
			t.Errorf("in row %d it is cheaper to go against the flow", row)
		}
	}
	var total float32
	for _, c := range g.Cells() {
		total += flows.Through(c)
	}
	if math.Abs(float64(total)-moving*6) > 1e-3 {
		t.Errorf("%v robots of 6 move in a step", total)
	}
}

func TestFlowsDoNotDependOnTheThreads(t *testing.T) {
	one, three := must.Get(Assign(t.Context(), shuttle(), 1)), must.Get(Assign(t.Context(), shuttle(), 3))
	if !reflect.DeepEqual(one.Moves, three.Moves) {
		t.Error("three threads give other flows than one")
	}
}

func TestAssignRefusesBadLegsAndStopsWithItsContext(t *testing.T) {
	demand := shuttle()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Assign(ctx, demand, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	demand.Legs[1].To = demand.Grid.At(1, 1)
	if _, err := Assign(t.Context(), demand, 1); err == nil || !strings.Contains(err.Error(), "leg 1") {
		t.Errorf("got %v", err)
	}
}

func TestLanesAlternateAndLeaveDeadEndsAlone(t *testing.T) {
	g := mapf.MustGrid(`
		...
		...
		.@@`)
	moves := Lanes(g, 2).Moves
	if moves[1][mapf.Right] != 1 || moves[1][mapf.Left] <= 1 || moves[4][mapf.Left] != 1 || moves[4][mapf.Right] <= 1 {
		t.Errorf("the top row costs %v, and the next %v", moves[1], moves[4])
	}
	if moves[3][mapf.Down] != 1 || moves[6][mapf.Up] != 1 {
		t.Errorf("into the dead end costs %v, and out of it %v", moves[3], moves[6])
	}
}

func TestEveryMethodSuitsAnyMapAndFleet(t *testing.T) {
	for trial := range 12 {
		rng := seed.New(uint64(trial)).Rand
		g := testmap.Random(rng, 1+trial%6, 2+trial, trial%2 == 0)
		cells := g.Cells()
		demand := Demand{Grid: g, Robots: 1 + rng.IntN(len(cells))}
		for range trial { // in the first trials few legs or none, and some that go nowhere
			demand.Legs = append(demand.Legs, Leg{cells[rng.IntN(len(cells))], cells[rng.IntN(min(trial, len(cells)))]})
		}
		for _, method := range Methods() {
			costs, _, err := Recipe{Method: method, Threads: 1}.Make(t.Context(), demand)
			if err == nil {
				err = costs.Validate(g)
			}
			if err != nil {
				t.Errorf("trial %d, %s: %v", trial, method, err)
			}
		}
	}
}

func TestAnUntrainedModelIsTheHandRule(t *testing.T) {
	flows := must.Get(Assign(t.Context(), shuttle(), 1))
	costs, err := UntrainedModel(1).Costs(flows.Survey())
	if err != nil || !reflect.DeepEqual(costs, flows.Costs()) {
		t.Errorf("got %v (%v)", costs, err)
	}
	if costs, err := Shipped().Costs(flows.Survey()); err != nil || reflect.DeepEqual(costs, flows.Costs()) {
		t.Errorf("the shipped model is the hand rule too (%v)", err)
	}
}

func TestANetworkComputesItsFormula(t *testing.T) {
	n := network{inputs: 2, hidden: 1, outputs: 1}
	weights := []float32{1, 2 /* shortcut */, 0.5, -1 /* in */, 3 /* out */}
	got, err := n.apply(weights, []float32{1, 1, 2, 0})
	want := []float64{3 + 3*math.Tanh(-0.5), 2 + 3*math.Tanh(1)}
	if err != nil || len(got) != 2 || math.Abs(float64(got[0])-want[0])+math.Abs(float64(got[1])-want[1]) > 1e-5 {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
}

func TestAModelRefusesWeightsThatDoNotFit(t *testing.T) {
	weights := Shipped().Weights()
	if _, err := NewModel(weights[1:]); err == nil {
		t.Error("it took too few weights")
	}
	weights[3] = float32(math.Inf(1))
	if _, err := NewModel(weights); err == nil {
		t.Error("it took an infinite weight")
	}
}
