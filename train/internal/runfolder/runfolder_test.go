package runfolder

import (
	"bytes"
	"io"
	"math"
	"os"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/output/chart"
)

func columns(score float64) []Column {
	return []Column{{Group: "search", Name: "score", Value: score}, {Name: "plain", Value: 1.0 / 3}}
}

func draw(w io.Writer, points []chart.Point, latest func(string) float64) error {
	return chart.LearningCurve(w, "Scores", points, latest("plain"))
}

var layout = Layout{Columns: columns(0), Curves: []Curve{{File: CurveFile, Column: "score", Draw: draw}}}

// log records a score for each iteration after the finished ones, and returns the metrics and the curve.
func log(t *testing.T, dir string, finished int, scores ...float64) (metrics, curve []byte) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	f, err := take(dir)
	check(err)
	check(f.Begin([]byte("seed: 1\n"), layout, finished))
	for i, score := range scores {
		check(f.Record(finished+1+i, columns(score)))
	}
	check(f.Close())
	metrics, err = os.ReadFile(f.Path(MetricsFile))
	check(err)
	curve, err = os.ReadFile(f.Path(CurveFile))
	check(err)
	return metrics, curve
}

func TestAResumedRunReplacesTheRowsOfUnfinishedIterations(t *testing.T) {
	const want = "iteration,score,plain\n1,2,0.333333\n2,,0.333333\n3,2.5,0.333333\n"
	unbroken, wantCurve := log(t, t.TempDir(), 0, 2, math.NaN(), 2.5)
	dir := t.TempDir()
	log(t, dir, 0, 2, math.NaN(), 9)
	resumed, curve := log(t, dir, 2, 2.5)
	if string(unbroken) != want || string(resumed) != want {
		t.Errorf("got\n%s\nand after resuming\n%s", unbroken, resumed)
	}
	if !bytes.Equal(curve, wantCurve) {
		t.Error("the curve is not that of the unbroken run")
	}
}

func TestMetricsWithOtherColumnsAreRefused(t *testing.T) {
	dir := t.TempDir()
	log(t, dir, 0, 1)
	f, err := take(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	other := Layout{Columns: []Column{{Name: "loss"}}}
	if err := f.Begin(nil, other, 1); !bad.IsInput(err) {
		t.Errorf("got %v", err)
	}
}
