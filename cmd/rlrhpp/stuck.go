package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// namedStuck is the most stuck robots that a note names.
const namedStuck = 20

// stuckNote names the robots that are stuck at the end of a run, the longest stalled first. It is empty if none is.
func stuckNote(g *mapf.Grid, stuck []env.StuckRobot) string {
	if len(stuck) == 0 {
		return ""
	}
	lines := []string{fmt.Sprintf("The run ended with %d robots stuck:", len(stuck))}
	if len(stuck) == 1 {
		lines[0] = "The run ended with 1 robot stuck:"
	}
	slices.SortStableFunc(stuck, func(a, b env.StuckRobot) int { return b.Steps - a.Steps })
	for _, r := range stuck[:min(len(stuck), namedStuck)] {
		lines = append(lines, fmt.Sprintf("  robot %d on %s has come no nearer to %s for %d steps",
			r.Robot, g.Name(r.At), g.Name(r.Goal), r.Steps))
	}
	if len(stuck) > namedStuck {
		lines = append(lines, fmt.Sprintf("  and %d more; rlrhpp view marks them all", len(stuck)-namedStuck))
	}
	return strings.Join(lines, "\n")
}
