package main

import (
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/eval"
)

func TestHelpListsTheSolversThatACommandTakes(t *testing.T) {
	for _, command := range []string{"run", "eval", "heatmap"} {
		_, help, _ := invoke(t, command+" --help")
		for _, name := range eval.Solvers() {
			solver := eval.DescribeSolver(name)
			listed := strings.Contains(help, "\n  "+name+" ") && strings.Contains(help, solver.Summary)
			if want := command != "heatmap" || solver.OnBackbone(); listed != want {
				t.Errorf("the help of %s lists %s: %v, want %v", command, name, listed, want)
			}
		}
	}
}
