package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/policy"
)

const briefTraining = "train --agents 6 --steps 10 --iterations 2 --envs 2 --rollout 2 " +
	"--validation-seeds 1 --report-seeds 2"

func TestTrainedPolicyRunsOnlyWhereItFits(t *testing.T) {
	dir := t.TempDir()
	best := filepath.Join(dir, "best.ckpt")
	out := succeed(t, briefTraining+" --config paper-amazon --out", dir)
	if !strings.Contains(out, "random orders") || !strings.Contains(out, best) {
		t.Errorf("output %q", out)
	}
	actor := filepath.Join(dir, "actor.ckpt")
	succeed(t, "train --iterations 3 --resume", dir, "--save-policy", actor)
	refuse(t, "3 are done", "train --iterations 2 --resume", dir)
	succeed(t, "run --solver rl --steps 10 --agents 9 --policy", actor)
	refuse(t, "17x46", "run --solver rl --map symbotic --policy", best)
	refuse(t, "17x46", briefTraining+" --map symbotic --init", best, "--out", t.TempDir())

	data, _ := os.ReadFile(best)
	data[len(data)/2] ^= 1
	if err := os.WriteFile(best, data, 0o600); err != nil {
		t.Fatal(err)
	}
	refuse(t, "damaged", "run --solver rl --policy", best)
}

func TestTrainPrintsACommandThatRunsItsPolicy(t *testing.T) {
	t.Chdir(t.TempDir())
	_, hint, _ := strings.Cut(succeed(t, briefTraining+" --config paper-symbotic --out r"), "Use it with: rlrhpp ")
	want := "run --solver rl --policy r/best.ckpt --agents 6 --map symbotic --promote 0 --repair wait --steps 10\n"
	if hint != want {
		t.Errorf("the hint is %q, want %q", hint, want)
	}
	succeed(t, hint)
	got, want := resumeHint("my run", "it's.ckpt", ""), `rlrhpp train --resume 'my run' --save-policy 'it'\''s.ckpt'`
	if got != want {
		t.Errorf("the hint is %s, want %s", got, want)
	}
}

func TestAPolicyThatNoSolverReadsGetsANote(t *testing.T) {
	for line, want := range map[string]bool{
		"run": true, "run --solver rl": false, "eval --seeds 1": true, "eval --seeds 1 --solver rhpp,rl": false,
	} {
		code, _, stderr := invoke(t, line+" --policy general --steps 5")
		if code != 0 || strings.Contains(stderr, unusedPolicy) != want {
			t.Errorf("%s: exit code %d: %q", line, code, stderr)
		}
	}
}

func TestTrainFlagBeatsFileBeatsDefault(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "mine.yaml")
	if err := os.WriteFile(file, []byte("agents: 7\nclip: 0.25\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	succeed(t, briefTraining+" --config", file, "--out", dir)
	used, _ := os.ReadFile(filepath.Join(dir, "config.yaml"))
	for _, line := range []string{"agents: 6\n", "clip: 0.25\n", "map: amazon\n"} {
		if !strings.Contains(string(used), line) {
			t.Errorf("no %q in %s", line, used)
		}
	}
}

func TestTrainRefusesBadInputBeforeItWrites(t *testing.T) {
	file, out := filepath.Join(t.TempDir(), "typo.yaml"), filepath.Join(t.TempDir(), "run")
	if err := os.WriteFile(file, []byte("agents: 7\nlearning_rat: 1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	refuse(t, `unknown key "learning_rat"`, "train --config", file, "--out", out)
	for line, cause := range map[string]string{
		"--config slow":                            "neither a file nor a preset",
		"--agents 500":                             "start cells",
		"--period 30":                              "above window",
		"--orders 1":                               "orders must be 2 or more",
		"--init best":                              "shipped policies",
		"--init quick --dim 8":                     "cannot change its shape",
		"--config general --tasks t":               "mix takes only maps",
		"--rollout 100000":                         "GB of memory",
		"--resume somewhere":                       "--resume cannot go with --out",
		"--shortcut false":                         "as in --NAME=false",
		"--iterations 0":                           "iterations is 0",
		"--guide-iterations 3":                     "guide must be learned",
		"--guide flows":                            "neither a file nor one of",
		"--save-guide-model m.json":                "needs a run with --guide learned",
		"--config guide --guide-pairs 0":           "guide_pairs is 0",
		"--config guide --map amazon --agents 500": "start cells",
		"--config cells --guide-features":          "input must be features",
		"--learning-rate -0.001":                   "learning_rate is -0.001",
	} {
		refuse(t, cause, "train "+line+" --out", out)
	}
	if _, err := os.Stat(out); err == nil {
		t.Error("a refused run left a folder")
	}
}

func TestSameSeedGivesTheSameTraceOnAnyThreads(t *testing.T) {
	for _, solver := range []string{"rhpp", "rl"} {
		var traces []string
		for _, threads := range []string{"1", "2"} {
			path := filepath.Join(t.TempDir(), "trace.json")
			succeed(t, "run --agents 120 --steps 100 --solver", solver, "--threads", threads, "--trace", path)
			data, _ := os.ReadFile(path)
			traces = append(traces, string(data))
		}
		if traces[0] == "" || traces[0] != traces[1] {
			t.Errorf("%s: the traces differ", solver)
		}
	}
}

func TestATrainedGuideModelGoesWithItsPolicy(t *testing.T) {
	t.Chdir(t.TempDir())
	const site = " --map amazon-5x24 --agents 30 --steps 100"
	out := succeed(t, briefTraining+site+" --guide learned --guide-iterations 1 --guide-pairs 2 --guide-noise 1",
		"--guide-learning-rate", "1", "--guide-features", "--out", "r",
		"--save-policy", "p.ckpt", "--save-guide-model", "model.json")
	report, hint, _ := strings.Cut(out, "Use it with: rlrhpp ")
	if !strings.Contains(report, "guide flow") || !strings.Contains(hint, "--policy r/best.ckpt --guide learned") {
		t.Errorf("output %q", out)
	}
	succeed(t, hint)
	succeed(t, "run --solver rl --policy p.ckpt"+site)
	succeed(t, "run --solver rl --policy general --guide flow"+site)

	saved, err := policy.Load("p.ckpt")
	if err != nil {
		t.Fatal(err)
	}
	var weights []float32
	data, _ := os.ReadFile("model.json")
	if err := json.Unmarshal(data, &weights); err != nil || !slices.Equal(weights, saved.GuideWeights()) {
		t.Errorf("the saved model is %s (%v)", data, err)
	}

	play := func(policy string) (trace string, noted bool) {
		code, _, stderr := invoke(t, "run --guide learned --trace t.json"+site+policy)
		if code != 0 {
			t.Fatal(stderr)
		}
		data, _ := os.ReadFile("t.json")
		return string(data), strings.Contains(stderr, unusedPolicy)
	}
	shipped, _ := play("")
	if trace, noted := play(" --policy p.ckpt"); trace == shipped || noted {
		t.Error("a policy's own model is not used, or is said not to be")
	}
	if trace, _ := play(" --policy general"); trace != shipped {
		t.Error("a policy without a model changes the run")
	}
}

func TestAGuideTrainedAloneIsRunWithRandomOrders(t *testing.T) {
	t.Chdir(t.TempDir())
	out := succeed(t, briefTraining+" --config guide --map amazon-5x24 --iterations 0 --out r",
		"--guide-iterations", "1", "--guide-pairs", "1", "--guide-steps", "5")
	report, hint, _ := strings.Cut(out, "Use it with: rlrhpp ")
	const command = "run --solver rhpp --policy r/best.ckpt --guide learned"
	if strings.Contains(report, "policy") || !strings.HasPrefix(hint, command) {
		t.Errorf("output %q", out)
	}
	succeed(t, hint)
}
