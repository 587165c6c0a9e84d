package main

import (
	"os"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/rlrhpp/rlrhpp/internal/output/chart"
)

func TestACurveHasTheMeanOfWholeEpisodes(t *testing.T) {
	config := &fstest.MapFile{Data: []byte("steps: 40\nperiod: 5\nrollout: 4\n")} // two iterations an episode
	folder := t.TempDir()
	err := os.CopyFS(folder, fstest.MapFS{
		"1/config.yaml": config,
		"1/metrics.csv": {Data: []byte("iteration,task_rate\n1,0\n2,0.25\n3,1\n")},
		"2/config.yaml": config,
		"2/metrics.csv": {Data: []byte("iteration,task_rate\n1,0.25\n2,0.5\n3,1\n4,1\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	points, err := meanCurve(folder)
	if want := []chart.Point{{X: 1, Y: 10, Err: 5}}; err != nil || !slices.Equal(points, want) {
		t.Errorf("got %v and the error %v, want %v", points, err, want)
	}
}
