package eval_test

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/internal/testing/testsolver"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// The reader of plans gives the League's own plans their scores, and shares no rules with the simulator.
func TestARunUnderTheLeaguesRulesIsReplayedFromItsPlanAlone(t *testing.T) {
	for _, name := range []string{"2023/random.domain/MR23-I-04.json", "2024/random.domain/RANDOM-01.json"} {
		path := testmap.Data(t, "league/"+name)
		w := must.Get(load.Warehouse(load.Source{Problem: path}))
		spec := eval.DefaultSpec()
		spec.Agents, spec.Steps, spec.Rules = 100, 300, env.League
		run := eval.Run{Warehouse: w, Spec: spec, Solver: new(testsolver.Cautious), Record: true}
		result, trace, err := run.Do(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var exported bytes.Buffer
		if err := format.WriteLeague(&exported, trace); err != nil {
			t.Fatal(err)
		}
		planPath := filepath.Join(t.TempDir(), "plan.json")
		if err := os.WriteFile(planPath, exported.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}

		plan := must.Get(format.ReadPlan(planPath, must.Get(format.ReadProblem(path))))
		if err := plan.Check(); err != nil || plan.Trace.Finished() != result.Tasks || result.Tasks < 50 {
			t.Errorf("%s: the run has %d tasks and its plan %d; %v", name, result.Tasks, plan.Trace.Finished(), err)
		}
		if !reflect.DeepEqual(plan.Trace.Tasks, trace.Tasks) ||
			trace.Pool != nil && !reflect.DeepEqual(plan.Trace.Pool.Tasks, trace.Pool.Tasks) {
			t.Errorf("%s: tasks are revealed or done at other times", name)
		}
	}
}
