package eval

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
)

func TestEachMapGetsItsShippedPolicyWhichBeatsRandomOrders(t *testing.T) {
	best := map[string]string{"amazon": "amazon", "symbotic-long": "symbotic", "amazon-17x35": "general"}
	for name, want := range best {
		w, err := layout.Named(name)
		if err != nil || BestPolicy(w, false) != want {
			t.Fatalf("%s: policy %s (%v)", name, BestPolicy(w, false), err)
		}
		tasks := map[string]int{}
		for _, solver := range []string{"rl", "rhpp"} {
			spec := DefaultSpec()
			spec.Solver, spec.Agents, spec.Orders, spec.Steps, spec.Seed = solver, 110, 1, 400, 2_000_000
			result, _, err := Run{Warehouse: w, Spec: spec}.Do(t.Context())
			if tasks[solver] = result.Tasks; err != nil {
				t.Fatal(err)
			}
		}
		if tasks["rl"] <= tasks["rhpp"] {
			t.Errorf("%s: %v", name, tasks)
		}
	}
}
