package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/policy"
)

var warning = regexp.MustCompile(`(?m)^Warning: --(\S+) has no effect: .+\.$`)

func TestASettingWithoutEffectGetsAWarning(t *testing.T) {
	inFolderWith(t, map[string]string{"train.yaml": "gamma: 0.5\nclip: 0.1", "eval.yaml": "solver: pbs\npromote: 2"})
	const run, sweep = "run --agents 5 --steps 5 ", "eval --list --agents 5 "
	const training = briefTraining + " --iterations 1 --report-seeds 0 "
	for line, want := range map[string]string{
		run + "--search sipp --orders 2":                         "",
		run + "--guide-strength 0.5":                             "guide-strength",
		run + "--solver auto --guide-strength 0.5 --search sipp": "search",
		run + "--solver pibt --window 7":                         "window",
		run + "--solver pibt --window 30 --period 30":            "",
		run + "--search sipp --turning":                          "search",
		run + "--search sipp --guide lanes":                      "search",
		run + "--solver pbs --orders 2 --potential 2":            "orders",
		run + "--repair wait --untangle --cell-size 2":           "cell-size untangle",
		sweep + "--solver pbs,rhpp --orders 2 --run-threads 2":   "run-threads",
		sweep + "--solver pbs,pibt --orders 2":                   "orders",
		sweep + "--guide none,lanes --search sipp":               "",
		sweep + "--config eval.yaml":                             "promote",
		"heatmap --json --agents 5 --steps 5 --swap=false":       "swap",
		"solve --agents 2 --window 4 --size 8":                   "window",
		training:                                                 "",
		training + "--reward tasks --gamma 0.5 --kappa 2":        "gamma kappa reward",
		training + "--advantage critic --gamma 0.5 --kappa 2":    "",
		training + "--advantage branch --reward cost --sigma 2":  "sigma",
		training + "--config train.yaml --guide-pairs 2":         "gamma guide-pairs",
	} {
		code, _, stderr := invoke(t, line)
		var flags []string
		for _, match := range warning.FindAllStringSubmatch(stderr, -1) {
			flags = append(flags, match[1])
		}
		if code != 0 || strings.Join(flags, " ") != want {
			t.Errorf("%s: exit code %d, %q; want warnings for %q", line, code, stderr, want)
		}
	}
}

func TestWhatIsCalledUnusedLeavesTheTraceAsItIs(t *testing.T) {
	others := map[string]string{
		"orders": "2", "switch-at": "1", "promote": "0", "beta": "0", "search": "sipp", "untangle": "false",
		"priority": "oldest", "swap": "false", "anneal": "true", "potential": "30", "suboptimality": "3",
		"time-limit": "1ns", "work-limit": "1", "repair": "wait", "guide-strength": "0.5", "prepare": "1m",
		"window": "7",
	}
	kiva, err := layout.Named("kiva")
	if err != nil {
		t.Fatal(err)
	}
	for _, solver := range eval.Solvers() {
		spec := eval.DefaultSpec()
		spec.Solver, spec.Agents = solver, 30
		var flags []string
		for flag := range unusedInRun(spec, kiva) {
			flags = append(flags, "--"+flag+"="+others[flag])
		}
		line := "run --map kiva --agents 30 --steps 20 --trace - --solver " + solver
		if flags != nil && succeed(t, line, flags...) != succeed(t, line) {
			t.Errorf("%s does use one of %v", solver, flags)
		}
	}
}

func TestWhatIsCalledUnusedLeavesTheWeightsAsTheyAre(t *testing.T) {
	weights := func(flags string) []float32 {
		dir := t.TempDir()
		succeed(t, briefTraining+" --report-seeds 0 --agents 40 "+flags+" --out", dir)
		last, err := policy.Load(filepath.Join(dir, "last.ckpt"))
		if err != nil {
			t.Fatal(err)
		}
		return last.Actor.Weights()
	}
	const flags = "--reward tasks --kappa 1 --sigma 1 --gamma 0 --lambda 0 --scale-rewards=false --cell-rate 9"
	if !slices.Equal(weights(flags), weights("")) {
		t.Errorf("the default advantage does use one of %s", flags)
	}
}
