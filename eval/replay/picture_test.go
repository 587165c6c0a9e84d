package replay

import (
	"bytes"
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// guidedCrossing is crossing with one lane, from cell 2 to cell 4, and a load on its first two cells.
func guidedCrossing() Run {
	run := crossing()
	g, _ := run.Trace.Grid()
	run.Guide = &guide.File{
		Grid:  g,
		Costs: guide.Plain(g, 3),
		Flows: &guide.Flows{Grid: g, Moves: make([][4]float32, g.Size())},
	}
	run.Guide.Costs.Moves[3][mapf.Left] = 2
	run.Guide.Costs.Moves[4][mapf.Left] = 2
	run.Guide.Costs.Moves[1][mapf.Left] = 1.1 // too little to make a lane
	run.Guide.Flows.Moves[2][mapf.Right] = 0.8
	run.Guide.Flows.Moves[3][mapf.Right] = 0.1
	return run
}

func TestThePictureShadesTheLoadAndPointsAlongTheLanes(t *testing.T) {
	var file bytes.Buffer
	if err := WriteGuideSVG(&file, "<b>&\x01", guidedCrossing().Guide); err != nil {
		t.Fatal(err)
	}
	type path struct {
		Stroke string `xml:"stroke,attr"`
		D      string `xml:"d,attr"`
	}
	var svg struct {
		Title string `xml:"text"`
		Floor []path `xml:"g>g>path"`
		Lanes []path `xml:"g>path"`
	}
	if err := xml.Unmarshal(file.Bytes(), &svg); err != nil || svg.Title != "<b>& " {
		t.Fatalf("%v; the title is %q", err, svg.Title)
	}
	for _, want := range []path{{theme.Load[7].String(), "M2 0h1"}, {theme.Load[3].String(), "M3 0h1"}} {
		if !slices.Contains(svg.Floor, want) {
			t.Errorf("the floor %v lacks %v", svg.Floor, want)
		}
	}
	if line, head := svg.Lanes[0].D, svg.Lanes[1].D; line != "M30 6L54 6" || head != "M39 6l-5 2v-4z" {
		t.Errorf("the lanes are %s, with the arrowheads %s", line, head)
	}
}

func TestAWideMapHasItsBusiestPartEnlarged(t *testing.T) {
	g := mapf.MustGrid(strings.Repeat(".", 200))
	flows := &guide.Flows{Grid: g, Moves: make([][4]float32, g.Size())}
	flows.Moves[190][mapf.Left] = 1
	var file bytes.Buffer
	err := WriteGuideSVG(&file, "wide", &guide.File{Grid: g, Costs: guide.Plain(g, 1), Flows: flows})
	const lastColumns = `viewBox="1632 0 768 12"><use href="#map"/>`
	if err != nil || !strings.Contains(file.String(), lastColumns) {
		t.Errorf("%v in\n%s", err, &file)
	}
}

func TestAOneWayEdgeIsALane(t *testing.T) {
	g, _ := mapf.NewGrid([]string{"..."}, []mapf.Exits{2, 2, 8})
	if got := showGuide(&guide.File{Grid: g, Costs: guide.Plain(g, 1)}).Lanes; !slices.Equal(got, []int{2, 0, 0}) {
		t.Errorf("the lanes are %v", got)
	}
}

func TestAGuideThatCannotBeShownIsRefused(t *testing.T) {
	run := guidedCrossing()
	if err := WriteGIF(io.Discard, Options{}, run); !bad.IsInput(err) {
		t.Errorf("in a GIF: %v", err)
	}
	run.Guide.Grid = mapf.MustGrid("..")
	err := WriteHTML(io.Discard, Options{}, run)
	if !bad.IsInput(err) || !strings.Contains(err.Error(), "another map") {
		t.Errorf("of another map: %v", err)
	}
}
