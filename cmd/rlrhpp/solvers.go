package main

import (
	"fmt"
	"strings"

	"github.com/rlrhpp/rlrhpp/eval"
)

// solverHelp lists every lifelong solver, for the help of a command.
func solverHelp() string {
	others := func(s eval.SolverInfo) bool { return !s.OnBackbone() }
	return ordererHelp() + listSolvers("Other solvers", others)
}

// ordererHelp lists the solvers that propose priority orders.
func ordererHelp() string {
	const heading = "Solvers on the RH-PP backbone, which plans --orders priority orders"
	return listSolvers(heading, eval.SolverInfo.OnBackbone)
}

func listSolvers(heading string, listed func(eval.SolverInfo) bool) string {
	text := "\n\n" + heading + ":"
	for _, name := range eval.SolversWhere(listed) {
		solver := eval.DescribeSolver(name)
		text += fmt.Sprintf("\n  %-16s %s", name, solver.Summary)
		if solver.ReadsPolicy {
			text += " (reads --policy)"
		}
		if solver.NeedsWellFormed {
			text += " (needs a well-formed map)"
		}
	}
	return text
}

// unusedPolicy is the note for a user who gave a policy and forgot the solver.
var unusedPolicy = fmt.Sprintf("The policy is not used: only the solver %s reads it, and the guide learned.",
	strings.Join(eval.SolversWhere(func(s eval.SolverInfo) bool { return s.ReadsPolicy }), " or "))
