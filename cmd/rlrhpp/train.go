package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train"
)

type trainFlags struct {
	config, out, resume, init, save string
	settings                        *config.Flags
}

func trainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "train",
		Short: "Train a priority policy with PPO",
		Long: "Train a priority policy with PPO, and compare it with random orders.\n" +
			"Every key of a config but base and mix is also a flag, and the flag wins.\n\nPresets for --config:\n  " +
			strings.Join(config.Presets(configs.Files, "."), "\n  "),
		Example: `  rlrhpp train
  rlrhpp train --config paper-amazon --out runs/paper
  rlrhpp train --resume runs/paper`,
		Args: noArgs,
	}
	f := trainFlags{settings: config.Bind(cmd.Flags(), new(train.DefaultConfig()))}
	cmd.Flags().StringVar(&f.config, "config", "quick", "a preset or a YAML file")
	cmd.Flags().StringVar(&f.out, "out", "", "the run folder (default: a new one in runs/)")
	cmd.Flags().StringVar(&f.resume, "resume", "", "go on with the run in this folder")
	cmd.Flags().StringVar(&f.init, "init", "", "start from the network and weights of a shipped policy or a checkpoint file")
	cmd.Flags().StringVar(&f.save, "save-policy", "", "at the end, also write the best actor alone to this file")
	cmd.PreRunE = exclusive("resume", "config", "out", "init")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := checkOutput(f.save, f.config); err != nil {
			return err
		}
		trainer, dir, err := f.open()
		if err != nil {
			return err
		}
		defer trainer.Close()
		if err := runTraining(cmd, trainer, dir); errors.Is(err, context.Canceled) {
			return fmt.Errorf("stopped with %d iterations saved; go on with: %s", trainer.Iteration(), resumeHint(dir, f.save))
		} else if err != nil {
			return err
		}
		return f.conclude(cmd, trainer, dir)
	}
	return cmd
}

// conclude saves and reports the best policy of a finished run.
func (f trainFlags) conclude(cmd *cobra.Command, trainer *train.Trainer, dir string) error {
	if f.save != "" {
		best, err := trainer.Best()
		if err == nil {
			err = best.ActorOnly().Save(f.save)
		}
		if err != nil {
			return err
		}
	}
	if trainer.Config().ReportSeeds > 0 {
		fmt.Fprintln(cmd.ErrOrStderr(), "playing the evaluation seeds")
		report, err := trainer.Report(cmd.Context())
		if err != nil {
			return err
		}
		printComparisons(cmd.OutOrStdout(), trainer.Config(), report)
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), "Use it with:", runHint(trainer.Config(), filepath.Join(dir, "best.ckpt")))
	return err
}

func (f trainFlags) open() (trainer *train.Trainer, dir string, err error) {
	if f.resume != "" {
		trainer, err = train.Resume(f.resume, func(c *train.Config) { f.settings.Apply(c) })
		return trainer, f.resume, err
	}
	c, err := train.LoadConfig(f.config)
	if err != nil {
		return nil, "", err
	}
	if f.settings.Apply(&c); f.settings.Given("map") || f.settings.Given("problem") {
		c.Mix = nil
	}
	for i := 0; i < len(c.Mix) && f.settings.Given("agents"); i++ {
		c.Mix[i].Agents = c.Agents
	}
	var init *policy.Checkpoint
	if f.init != "" {
		if init, err = checkpoints.Open(f.init); err != nil {
			return nil, "", err
		}
		asked := train.Config{Architecture: init.Actor.Architecture()}
		if f.settings.Apply(&asked); asked.Architecture != init.Actor.Architecture() {
			return nil, "", bad.Input("--init takes the network of %s, so flags cannot change its shape", f.init)
		}
	}
	if dir = f.out; dir == "" {
		dir = unusedFolder(filepath.Join("runs", strings.TrimSuffix(filepath.Base(f.config), filepath.Ext(f.config))))
	}
	trainer, err = train.Start(dir, c, init)
	return trainer, dir, err
}

// unusedFolder returns base, or the first of base-2, base-3 and so on that does not exist.
func unusedFolder(base string) string {
	dir := base
	for n := 2; ; n++ {
		if _, err := os.Stat(dir); err != nil {
			return dir
		}
		dir = fmt.Sprintf("%s-%d", base, n)
	}
}

// runTraining shows a bar on a terminal, and everywhere a line for each validation.
func runTraining(cmd *cobra.Command, trainer *train.Trainer, dir string) error {
	first, total, began := trainer.Iteration(), trainer.Config().Iterations, time.Now()
	fmt.Fprintf(cmd.ErrOrStderr(), "training in %s; Ctrl-C stops, and loses at most one iteration\n", dir)
	bar := newBar(cmd, max(total-first, 1), "training")
	defer func() { _ = bar.Clear() }()
	return trainer.Run(cmd.Context(), func(m train.Metrics) {
		if !math.IsNaN(m.ValidationTPA) {
			left := time.Since(began) / time.Duration(m.Iteration-first) * time.Duration(total-m.Iteration)
			_ = bar.Clear()
			fmt.Fprintf(cmd.ErrOrStderr(), "iteration %d/%d: validation TPA %.2f, random orders %.2f; %v left\n",
				m.Iteration, total, m.ValidationTPA, m.RandomTPA, left.Round(time.Second))
		}
		_ = bar.Add(1)
	})
}

func printComparisons(w io.Writer, c train.Config, report []train.Comparison) {
	fmt.Fprintf(w, "Tasks per agent in %d steps at K = %d (mean and deviation over %d evaluation seeds)\n", c.Steps, c.ValidationOrders, c.ReportSeeds)
	for _, r := range report {
		policy, policySpread := stat.PopMeanStdDev(r.Policy, nil)
		random, randomSpread := stat.PopMeanStdDev(r.Random, nil)
		fmt.Fprintf(w, "%s, %d robots\n  random orders  %6.2f ± %.2f\n  policy         %6.2f ± %.2f", r.Map, r.Agents, random, randomSpread, policy, policySpread)
		if random > 0 {
			fmt.Fprintf(w, "  (%+.1f%%)", 100*(policy/random-1))
		}
		fmt.Fprintln(w)
	}
}
