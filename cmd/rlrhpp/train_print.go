package main

import (
	"fmt"
	"io"
	"math"
	"time"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/train"
)

// runTraining shows a bar on a terminal, and everywhere a line for each validation.
func runTraining(cmd *cobra.Command, trainer *train.Trainer, dir string) error {
	c := trainer.Config()
	fmt.Fprintf(cmd.ErrOrStderr(), "training in %s; Ctrl-C stops, and loses at most one iteration\n", dir)
	bar := newBar(cmd, max(c.TotalIterations()-trainer.Iteration(), 1), "training")
	defer func() { _ = bar.Clear() }()

	// Generations and iterations of PPO take different times, so each kind has its own clock.
	first, began := trainer.Iteration(), time.Now()
	report := func(done, last int, line string) {
		left := time.Since(began) / time.Duration(done-first) * time.Duration(last-done)
		_ = bar.Clear()
		fmt.Fprintf(cmd.ErrOrStderr(), "iteration %d/%d: %s; %v left\n", done, last, line, left.Round(time.Second))
	}
	return trainer.Run(cmd.Context(), func(m train.Metrics) {
		switch {
		case !math.IsNaN(m.GuideRatio):
			line := fmt.Sprintf("the guide validates at %+.1f%% on the hand rule", 100*(m.GuideRatio-1))
			report(m.Iteration, c.GuideIterations, line)
		case !math.IsNaN(m.ValidationTPA):
			line := fmt.Sprintf("validation TPA %.2f, random orders %.2f", m.ValidationTPA, m.RandomTPA)
			report(m.Iteration, c.TotalIterations(), line)
		}
		if m.Iteration == c.GuideIterations {
			first, began = m.Iteration, time.Now()
		}
		_ = bar.Add(1)
	})
}

func printComparisons(w io.Writer, c train.Config, report []train.Comparison) {
	fmt.Fprintf(w, "Tasks per agent in %d steps at K = %d (mean and deviation over %d evaluation seeds)\n",
		c.Steps, c.ValidationOrders, c.ReportSeeds)
	for _, r := range report {
		fmt.Fprintf(w, "%s, %d robots", r.Map, r.Agents)
		if r.HandRule != nil {
			fmt.Fprintln(w)
			printScore(w, "guide flow, random orders   ", r.HandRule, nil)
			printScore(w, "guide learned, random orders", r.Random, r.HandRule)
			printScore(w, "guide learned, policy       ", r.Policy, r.HandRule)
			continue
		}
		if namesGuide(c) {
			fmt.Fprintf(w, ", guide %s", c.Guide)
		}
		fmt.Fprintln(w)
		printScore(w, "random orders", r.Random, nil)
		printScore(w, "policy       ", r.Policy, r.Random)
	}
}

func namesGuide(c train.Config) bool { return isGuide(c.Guide) }

// printScore prints a line for some results, if there are any, with their gain over a baseline, if there is one.
func printScore(w io.Writer, name string, tpa, baseline []float64) {
	if tpa == nil {
		return
	}
	mean, deviation := stat.PopMeanStdDev(tpa, nil)
	fmt.Fprintf(w, "  %s  %6.2f ± %.2f", name, mean, deviation)
	if baseline != nil && stat.Mean(baseline, nil) > 0 {
		fmt.Fprintf(w, "  (%+.1f%%)", 100*(mean/stat.Mean(baseline, nil)-1))
	}
	fmt.Fprintln(w)
}
