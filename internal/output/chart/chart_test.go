package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

// texts returns the words of an SVG, which must be well formed and have only finite coordinates.
func texts(t *testing.T, write func(io.Writer) error) (found []string) {
	t.Helper()
	var svg bytes.Buffer
	if err := write(&svg); err != nil {
		t.Fatal(err)
	}
	for _, word := range []string{"NaN,", ",NaN", `"NaN`, "+Inf", "-Inf", "<script"} {
		if strings.Contains(svg.String(), word) {
			t.Errorf("the figure contains %s", word)
		}
	}
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			found = append(found, string(text))
		}
	}
}

func TestLearningCurveReachesToTheRandomLine(t *testing.T) {
	found := texts(t, func(w io.Writer) error {
		return LearningCurve(w, "<script>&\x00", []Point{{X: 0, Y: 31}, {X: 40, Y: 34, Err: 0.5}}, 20)
	})
	for _, want := range []string{"<script>& ", "random orders", "iteration", "20", "40"} {
		if !slices.Contains(found, want) {
			t.Errorf("no text %q in %q", want, found)
		}
	}
}

func TestAnyPointsCanBeDrawn(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, points := range [][]Point{
		nil, {{}}, {{1, 1, nan}}, {{1, nan, 0}, {inf, 1, 0}, {2, 1, inf}},
		{{5, 3, 0}, {5, 3 + 1e-15, 0}}, {{-1, 0, 0}, {1e-9, 1, 0}, {1e9, 1e12, 0}},
	} {
		for _, log := range []bool{false, true} {
			found := texts(t, Chart{Title: "any", LogX: log, Series: []Series{{Points: points}}}.SVG)
			if !slices.Contains(found, "any") {
				t.Errorf("%v: no title in %q", points, found)
			}
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, ticks := range map[string][]Tick{
		"0.1 0.2 0.3 0.4": roundTicks(0.07, 0.44),
		"0 500 1000 1500": roundTicks(-40, 1700),
		"0.5 1 2 5 10 20": logTicks(0.3, 30),
	} {
		var labels []string
		for _, tick := range ticks {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("ticks %s, want %s", got, want)
		}
	}
}
