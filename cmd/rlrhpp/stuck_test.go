package main

import (
	"strings"
	"testing"
)

func TestRunNamesStuckRobots(t *testing.T) {
	const run = "run --map testdata/comb.map --scen testdata/comb.scen --steps 200 --solver pibt"
	code, stdout, stderr := invoke(t, run+" --untangle=false")
	named := strings.Contains(stderr, "stuck:\n  robot ") && strings.Contains(stderr, "(row ")
	if code != 0 || !named || !strings.Contains(stdout, "longest stall") {
		t.Errorf("exit code %d, output %q, error %q", code, stdout, stderr)
	}
	if _, _, stderr := invoke(t, run); stderr != "" {
		t.Errorf("with untangling the run says %q", stderr)
	}
}
