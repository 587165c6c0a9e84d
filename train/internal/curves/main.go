// Curves draws the figure of an ablation: the throughput of the training episodes, as the paper's
// Figure 16 has it. Each argument is a folder of run folders, which differ only in their seed.
//
//	go run ./train/internal/curves runs/full runs/no-spatial > figure.svg
package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/internal/output/chart"
	"github.com/rlrhpp/rlrhpp/train"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("give a folder of runs for each curve")
	}
	if err := draw(os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func draw(w io.Writer, folders []string) error {
	figure := chart.Chart{Title: "Throughput during training", X: "episode", Y: "TPA (tasks per robot)"}
	for i, folder := range folders {
		points, err := meanCurve(folder)
		if err != nil {
			return err
		}
		curve := chart.Series{Name: filepath.Base(folder), Colour: i, Shape: i, Points: points}
		figure.Series = append(figure.Series, curve)
	}
	return figure.SVG(w)
}

// meanCurve returns the mean and the deviation of the runs in a folder, as far as the shortest goes.
func meanCurve(folder string) (points []chart.Point, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("%s holds no runs", folder)
	}
	runs := make([][]float64, len(entries))
	lengths := make([]int, len(entries))
	for i, entry := range entries {
		runs[i], err = episodeTPA(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		lengths[i] = len(runs[i])
	}
	for episode := range slices.Min(lengths) {
		var tpa []float64
		for _, run := range runs {
			tpa = append(tpa, run[episode])
		}
		mean, deviation := stat.PopMeanStdDev(tpa, nil)
		points = append(points, chart.Point{X: float64(episode + 1), Y: mean, Err: deviation})
	}
	return points, nil
}

// episodeTPA returns the tasks per agent in each whole episode of a run's environments.
func episodeTPA(run string) (tpa []float64, err error) {
	c, err := train.LoadConfig(filepath.Join(run, runfolder.ConfigFile))
	if err != nil {
		return nil, err
	}
	iterationSteps := c.Rollout * c.Period
	if c.GuideIterations > 0 || iterationSteps <= 0 || c.Steps%iterationSteps != 0 {
		return nil, fmt.Errorf("%s: the iterations must all be of PPO, and a whole number of them an episode", run)
	}
	rates, err := readColumn(filepath.Join(run, runfolder.MetricsFile), "task_rate")
	if err != nil {
		return nil, err
	}
	iterations := c.Steps / iterationSteps
	for ; len(rates) >= iterations; rates = rates[iterations:] {
		tpa = append(tpa, stat.Mean(rates[:iterations], nil)*float64(c.Steps))
	}
	return tpa, nil
}

func readColumn(path, name string) (values []float64, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(rows) == 0 || !slices.Contains(rows[0], name) {
		return nil, fmt.Errorf("%s is not a table with the column %s", path, name)
	}
	column := slices.Index(rows[0], name)
	for _, row := range rows[1:] {
		value, err := strconv.ParseFloat(row[column], 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		values = append(values, value)
	}
	return values, nil
}
