package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train"
)

type trainFlags struct {
	config, out, resume, init string
	save, saveModel           string
	workers                   workerFlags
	settings                  *config.Flags
	fromFile                  []string // the flags of the settings that the user's config changes
}

func trainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "train",
		Short: "Train a priority policy with PPO, a guide model, or both",
		Long: "Train a priority policy with PPO, and compare it with random orders.\n" +
			"With --guide-iterations, an evolution strategy first trains the model of the guide \"learned\".\n" +
			"Every key of a config but base and mix is also a flag, and the flag wins.\n\nPresets for --config:\n  " +
			strings.Join(config.Presets(configs.Files, "."), "\n  "),
		Example: `  rlrhpp train
  rlrhpp train --config guided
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
	cmd.Flags().StringVar(&f.save, "save-policy", "",
		"at the end, also write the best actor and its guide model alone to this file")
	cmd.Flags().StringVar(&f.saveModel, "save-guide-model", "",
		"at the end, also write the weights of the best guide model to this JSON file")
	f.workers.bind(cmd)
	cmd.PreRunE = exclusive("resume", "config", "out", "init")
	cmd.RunE = f.run
	return cmd
}

func (f *trainFlags) run(cmd *cobra.Command, _ []string) error {
	signal.Ignore(syscall.SIGPIPE) // the run folder has the results, so a reader that leaves must not end the run
	if err := errors.Join(checkOutput(f.save, f.config), checkOutput(f.saveModel, f.config, f.save)); err != nil {
		return err
	}
	workers, err := f.workers.connect()
	if err != nil {
		return err
	}
	trainer, dir, err := f.open()
	if err != nil {
		return err
	}
	defer trainer.Close()
	trainer.Spread(workers)
	if err := f.checkSaveModel(trainer.Config()); err != nil {
		return err
	}
	printNote(cmd, strings.Join(trainer.Summaries(), "\n"))
	printNote(cmd, unusedInTraining(trainer.Config()).warnings(cmd, f.fromFile...))
	err = runTraining(cmd, trainer, dir)
	if errors.Is(err, context.Canceled) {
		hint := resumeHint(dir, f.save, f.saveModel)
		return fmt.Errorf("stopped with %d iterations saved; go on with: %s", trainer.Iteration(), hint)
	}
	if err != nil {
		return err
	}
	return f.conclude(cmd, trainer, dir)
}

// conclude saves and reports the best policy of a finished run.
func (f *trainFlags) conclude(cmd *cobra.Command, trainer *train.Trainer, dir string) error {
	if err := f.saveBest(trainer); err != nil {
		return err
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
	if errors.Is(err, syscall.EPIPE) {
		return nil
	}
	return err
}

// saveBest writes the files that the flags ask for.
func (f *trainFlags) saveBest(trainer *train.Trainer) error {
	best, err := trainer.Best()
	if err != nil {
		return err
	}
	if f.save != "" {
		if err := best.ActorOnly().Save(f.save); err != nil {
			return err
		}
	}
	if f.saveModel == "" {
		return nil
	}
	writeModel := func(w io.Writer) error { return json.NewEncoder(w).Encode(best.GuideWeights()) }
	return atomicfile.Write(f.saveModel, writeModel)
}

func (f *trainFlags) checkSaveModel(c train.Config) error {
	if f.saveModel != "" && c.Guide != guide.MethodLearned {
		return bad.Input("--save-guide-model needs a run with --guide learned: no other guide has a model")
	}
	return nil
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

// loadConfig returns the config with the flags on top. A flag beats the entries of the mix too.
func (f *trainFlags) loadConfig() (train.Config, error) {
	c, err := train.LoadConfig(f.config)
	if err != nil {
		return c, err
	}
	f.fromFile = setInFile(f.config, ".", &c, new(train.DefaultConfig()))
	f.settings.Apply(&c)
	if f.settings.Given("map") || f.settings.Given("problem") {
		c.Mix = nil
	}
	for i := range c.Mix {
		if f.settings.Given("agents") {
			c.Mix[i].Agents = c.Agents
		}
		if f.settings.Given("guide_steps") {
			c.Mix[i].GuideSteps = 0
		}
	}
	return c, f.checkSaveModel(c)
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
