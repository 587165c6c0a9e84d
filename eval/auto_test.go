package eval

import (
	"reflect"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

func TestAutoChoosesByTheFloorTheFleetAndTheLimit(t *testing.T) {
	for _, c := range []struct {
		name, layout string
		agents       int
		ask, want    func(*Spec)
	}{
		{"a roomy floor", "amazon", 120, func(*Spec) {}, func(s *Spec) {
			s.Solver, s.Orders, s.WorkLimit, s.GuideStrength = "rhpp", 1, 1440, roomyStrength
		}},
		{"a crowd", "amazon", 280, func(s *Spec) { s.TimeLimit = time.Second }, func(s *Spec) {
			s.Solver, s.Orders = "rhpp", 1
		}},
		{"a crowd in a hurry", "amazon", 280, func(s *Spec) { s.TimeLimit = time.Millisecond }, func(s *Spec) {
			s.Solver, s.Guide = "epibt", "flow"
		}},
		{"a plan at every step", "amazon", 120, func(s *Spec) { s.Period = 1 }, func(s *Spec) {
			s.Solver, s.Orders, s.WorkLimit, s.Guide = "rhpp", 1, 1440, "flow"
			s.Window, s.GuideStrength = rollingWindow, 0.4
		}},
		{"with slack", "amazon", 280, func(s *Spec) { s.TimeLimit, s.Robust = time.Millisecond, 1 }, func(s *Spec) {
			s.Solver, s.Orders = "rhpp", 1
		}},
		{"a packed floor", "amazon", 450, func(s *Spec) { s.Turning = true }, func(s *Spec) {
			s.Solver, s.Guide, s.GuideStrength = "epibt", "flow", packedStrength
		}},
		{"dead ends", "symbotic-24x25", 60, func(*Spec) {}, func(s *Spec) {
			s.Solver, s.Orders, s.WorkLimit, s.Window = "rl", 1, 300, longWindow
		}},
		{"the user's own settings", "symbotic", 60,
			func(s *Spec) { s.Guide, s.Orders, s.Window, s.WorkLimit = "lanes", 3, 9, 77 },
			func(s *Spec) { s.Solver, s.Guide = "rl", "lanes" }},
		{"a long period", "symbotic", 60, func(s *Spec) { s.WorkLimit, s.Period = 10, 20 }, func(s *Spec) {
			s.Solver, s.Orders = "rl", 1
		}},
		{"no room for a guide", "amazon-500x500", 5000, func(*Spec) {}, func(s *Spec) {
			s.Solver, s.Guide = "epibt", "none"
		}},
	} {
		spec := DefaultSpec()
		spec.Solver, spec.Agents = "auto", c.agents
		c.ask(&spec)
		want := spec
		want.Guide = "learned"
		c.want(&want)
		if got := spec.Resolve(must.Get(layout.Named(c.layout))); got != want || got.Validate() != nil {
			t.Errorf("%s:\n got %+v\nwant %+v", c.name, got, want)
		}
	}
}

func TestAutoPlaysWhatItHasChosen(t *testing.T) {
	w, spec := must.Get(layout.Named("amazon-13x35")), DefaultSpec()
	spec.Solver, spec.Agents, spec.Steps = "auto", 40, 40
	result, trace, err := Run{Warehouse: w, Spec: spec, Record: true}.Do(t.Context())
	if err != nil || result.Solver != "auto" || result.Guide != "learned" {
		t.Fatalf("got %+v (%v)", result, err)
	}
	chosen := spec.Resolve(w)
	_, again, err := Run{Warehouse: w, Spec: chosen, Record: true}.Do(t.Context())
	if err != nil || !reflect.DeepEqual(again, trace) {
		t.Errorf("the chosen settings give another trace (%v)", err)
	}
	chosen.GuideStrength = 0
	_, stronger, err := Run{Warehouse: w, Spec: chosen, Record: true}.Do(t.Context())
	if err != nil || reflect.DeepEqual(stronger.Paths, trace.Paths) {
		t.Errorf("the strength of the guide has no effect (%v)", err)
	}
}
