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
	f := &trainFlags{settings: config.Bind(cmd.Flags(), new(train.DefaultConfig()))}
	cmd.Flags().StringVar(&f.config, "config", "quick", "a preset or a YAML file")
	cmd.Flags().StringVar(&f.out, "out", "", "the run folder (default: a new one in runs/)")
	cmd.Flags().StringVar(&f.resume, "resume", "", "go on with the run in this folder")
	cmd.Flags().StringVar(&f.init, "init", "",
		"start from the network and weights of a shipped policy or a checkpoint file")
	cmd.Flags().StringVar(&f.save, "save-policy", "", "at the end, also write the best actor alone to this file")
	cmd.PreRunE = exclusive("resume", "config", "out", "init")
	cmd.RunE = f.run
	return cmd
}

func (f *trainFlags) run(cmd *cobra.Command, _ []string) error {
	if err := checkOutput(f.save, f.config); err != nil {
		return err
	}
	trainer, dir, err := f.open()
	if err != nil {
		return err
	}
	defer trainer.Close()
	err = runTraining(cmd, trainer, dir)
	if errors.Is(err, context.Canceled) {
		hint := resumeHint(dir, f.save)
		return fmt.Errorf("stopped with %d iterations saved; go on with: %s", trainer.Iteration(), hint)
	}
	if err != nil {
		return err
	}
	return f.conclude(cmd, trainer, dir)
}

// conclude saves and reports the best policy of a finished run.
func (f *trainFlags) conclude(cmd *cobra.Command, trainer *train.Trainer, dir string) error {
	if f.save != "" {
		best, err := trainer.Best()
		if err != nil {
			return err
		}
		if err := best.ActorOnly().Save(f.save); err != nil {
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
	hint := runHint(trainer.Config(), filepath.Join(dir, "best.ckpt"))
	_, err := fmt.Fprintln(cmd.OutOrStdout(), "Use it with:", hint)
	return err
}

// open resumes or starts the run that the flags ask for, and returns it with its folder.
func (f *trainFlags) open() (trainer *train.Trainer, dir string, err error) {
	if f.resume != "" {
		trainer, err = train.Resume(f.resume, func(c *train.Config) { f.settings.Apply(c) })
		return trainer, f.resume, err
	}
	c, err := f.loadConfig()
	if err != nil {
		return nil, "", err
	}
	initial, err := f.initialPolicy()
	if err != nil {
		return nil, "", err
	}
	dir = f.out
	if dir == "" {
		name := strings.TrimSuffix(filepath.Base(f.config), filepath.Ext(f.config))
		dir = unusedFolder(filepath.Join("runs", name))
	}
	trainer, err = train.Start(dir, c, initial)
	return trainer, dir, err
}

// loadConfig returns the config with the flags on top. A flag for the map or the fleet beats the mix too.
func (f *trainFlags) loadConfig() (train.Config, error) {
	c, err := train.LoadConfig(f.config)
	if err != nil {
		return c, err
	}
	f.settings.Apply(&c)
	if f.settings.Given("map") || f.settings.Given("problem") {
		c.Mix = nil
	}
	if f.settings.Given("agents") {
		for i := range c.Mix {
			c.Mix[i].Agents = c.Agents
		}
	}
	return c, nil
}

// initialPolicy returns the checkpoint of --init, or nil if there is none.
func (f *trainFlags) initialPolicy() (*policy.Checkpoint, error) {
	if f.init == "" {
		return nil, nil
	}
	initial, err := checkpoints.Open(f.init)
	if err != nil {
		return nil, err
	}
	asked := train.Config{Architecture: initial.Actor.Architecture()}
	f.settings.Apply(&asked)
	if asked.Architecture != initial.Actor.Architecture() {
		return nil, bad.Input("--init takes the network of %s, so flags cannot change its shape", f.init)
	}
	return initial, nil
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
	first, total := trainer.Iteration(), trainer.Config().Iterations
	began := time.Now()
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
	fmt.Fprintf(w, "Tasks per agent in %d steps at K = %d (mean and deviation over %d evaluation seeds)\n",
		c.Steps, c.ValidationOrders, c.ReportSeeds)
	for _, r := range report {
		learned, learnedSpread := stat.PopMeanStdDev(r.Policy, nil)
		random, randomSpread := stat.PopMeanStdDev(r.Random, nil)
		fmt.Fprintf(w, "%s, %d robots\n", r.Map, r.Agents)
		fmt.Fprintf(w, "  random orders  %6.2f ± %.2f\n", random, randomSpread)
		fmt.Fprintf(w, "  policy         %6.2f ± %.2f", learned, learnedSpread)
		if random > 0 {
			fmt.Fprintf(w, "  (%+.1f%%)", 100*(learned/random-1))
		}
		fmt.Fprintln(w)
	}
}
