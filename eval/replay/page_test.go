package replay

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/testing/testpage"
)

func html(t testing.TB, o Options, runs ...Run) []byte {
	t.Helper()
	var page bytes.Buffer
	if err := WriteHTML(&page, o, runs...); err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

// viewer uses a replay page as a person does, and looks at what it shows.
type viewer struct {
	*testpage.Page
	t *testing.T
}

// act waits until the page has drawn the outcome of some actions.
func (v viewer) act(actions ...chromedp.Action[chromedp.Void]) {
	v.t.Helper()
	v.Do(actions...)
	testpage.Eval[int](v.Page,
		"new Promise(drawn => requestAnimationFrame(() => requestAnimationFrame(() => drawn(0))))")
}

func (v viewer) press(keys string) { v.t.Helper(); v.act(chromedp.KeyEvent(keys)) }

func (v viewer) show(o Options, runs ...Run) { v.t.Helper(); v.Load(html(v.t, o, runs...)); v.act() }

func (v viewer) reads(selector, want string) {
	v.t.Helper()
	if got := v.Text(selector); !strings.Contains(got, want) {
		v.t.Errorf("%s reads %q, want %q", selector, got, want)
	}
}

// pixel is a place in the window and its colour.
type pixel struct {
	X, Y  float64
	Color uint32
}

// spot returns the pixel so many cells to the right of the centre of a cell of the first map.
func (v viewer) spot(cell int, offset float64) pixel {
	v.t.Helper()
	return testpage.Eval[pixel](v.Page, fmt.Sprintf(`{
		const { canvas, run } = panels[0], box = canvas.getBoundingClientRect();
		const { scale, left, top } = panels[0].frame(state.view);
		const [col, row] = run.centre(%d), x = left + (col + %f) * scale, y = top + row * scale;
		const pixel = new DataView(canvas.getContext("2d").getImageData(x, y, 1, 1).data.buffer).getUint32(0);
		({ X: box.left + x, Y: box.top + y, Color: pixel >>> 8 })
	}`, cell, offset))
}

func (v viewer) shows(cell int, want rgb) {
	v.t.Helper()
	if got := v.spot(cell, 0.25).Color; got != uint32(want) {
		v.t.Errorf("cell %d is %06x, want %06x", cell, got, uint32(want))
	}
}

// One browser serves all the parts, for it is slow to start.
func TestPage(t *testing.T) {
	v := viewer{testpage.Open(t, nil), t}
	parts := []func(viewer){transport, colours, selection, zoomAndPan, hostileNames, sideBySide, guides, largeFleet}
	parts = append(parts, stuckRobots, facings)
	for _, part := range parts {
		v.show(Options{}, crossing())
		part(v)
	}
}

func guides(v viewer) {
	if testpage.Eval[bool](v.Page, `document.getElementById("lanes") !== null`) {
		v.t.Error("a page without a guide has its switches")
	}
	travel := theme.Floor["."].Color
	v.press("lo")
	v.shows(2, travel)

	arrowShows := func(want bool) {
		v.t.Helper()
		if got := v.spot(2, 0.5).Color == uint32(theme.Ink); got != want {
			v.t.Errorf("the arrow from cell 2 to 3 shows: %t", got)
		}
	}
	v.show(Options{}, guidedCrossing(), crossing())
	arrowShows(true)
	v.shows(2, theme.Load[len(theme.Load)-1])
	v.shows(7, theme.Load[0])
	v.reads("#legend", "expected through a cell")
	v.Screenshot("guide")

	v.act(chromedp.Click(chromedp.CSS("#lanes")))
	arrowShows(false)
	v.act(chromedp.Click(chromedp.CSS("#load")))
	v.shows(2, travel)
	v.press("lo")
	arrowShows(true)
	v.shows(7, theme.Load[0])
	v.press("h") // a heat map takes the place of the load
	v.reads("#legend", "Steps stalled")
	if testpage.Eval[bool](v.Page, `document.getElementById("load").checked`) {
		v.t.Error("the load is still switched on")
	}
}

func transport(v viewer) {
	v.reads("#clock", "step 0 of 6")
	v.press(kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft)
	v.reads("#clock", "step 2 of 6")
	v.press(kb.End)
	v.reads(".count", "2 tasks")
	v.act(chromedp.Click(chromedp.CSS("#scrub"))) // its middle
	v.reads("#clock", "step 3 of 6")
	v.press(kb.Home + kb.ArrowUp)
	v.reads("#speed :checked", "16")

	v.act(chromedp.Click(chromedp.CSS("#play")))
	v.Await(`document.getElementById("clock").textContent == "step 6 of 6"`)
	v.reads("#play", "Play")
	v.press(strings.Repeat(kb.ArrowDown, 9) + " ") // starts again, at one step a second
	v.reads("#play", "Pause")
	v.press(" ")
	v.reads("#play", "Play")
	v.act(chromedp.Click(chromedp.CSS("#chart")))
	v.reads("#clock", "step 3 of 6")

	v.show(Options{From: 5}, crossing())
	v.reads("#clock", "step 5 of 6")
	v.reads(".count", "1 task")
	v.show(Options{From: 6}, crossing())
	v.press(" ")
	v.reads("#clock", "step 6 of 6")
}

func colours(v viewer) {
	v.press(strings.Repeat(kb.ArrowRight, 3))
	v.shows(3, theme.Priority[0])
	v.shows(12, theme.Priority[6])
	v.press("c")
	v.reads("#legend", "10 or more")
	v.shows(12, theme.Stall[2].Color)
	v.shows(10, theme.Stall[0].Color)
	v.press("c")
	v.shows(12, theme.Failed)
	v.press(kb.End + "h")
	v.reads("#legend", "Steps stalled on a cell04")
	v.shows(12, theme.Heat[len(theme.Heat)-1])
	v.shows(1, theme.Heat[0])
	v.press("h")
	v.shows(1, theme.Heat[len(theme.Heat)-1])
}

func selection(v viewer) {
	v.press(kb.ArrowRight + kb.ArrowRight)
	robot, empty := v.spot(12, 0), v.spot(7, 0)
	v.act(chromedp.MouseClickXY(robot.X, robot.Y))
	v.reads(".about", "Robot 1 at x 2, y 2 · goal x 4, y 2, reached at step 6 · "+
		"priority 3 of 3 · stalled for 2 steps · found no path")
	v.shows(13, 0) // its path
	v.act(chromedp.MouseClickXY(empty.X, empty.Y))
	v.reads(".about", "Click a robot")
	v.act(chromedp.SendKeys(chromedp.CSS("#robot"), "2"))
	v.reads(".about", "Robot 2 at x 0, y 2 · no goal")
	v.press("n")
	v.reads(".about", "Robot 0")
}

func zoomAndPan(v viewer) {
	width := func() float64 { return v.spot(8, 0).X - v.spot(7, 0).X }
	fitted, before := width(), v.spot(7, 0)
	v.act(chromedp.Click(chromedp.CSS("#in")), chromedp.DragAndDropXY(600, 300, 650, 320))
	if after := v.spot(7, 0); !near(width(), 1.5*fitted) || !near(after.X, before.X+50) || !near(after.Y, before.Y+20) {
		v.t.Errorf("a cell went from %v to %v, and from %v to %v pixels wide", before, after, fitted, width())
	}
	v.press("0")
	before = v.spot(8, 0)
	const wheel = `panels[0].canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: -300, clientX: %f, clientY: %f }))`
	testpage.Eval[bool](v.Page, fmt.Sprintf(wheel, before.X, before.Y))
	if after := v.spot(8, 0); !near(width(), 2*fitted) || !near(after.X, before.X) {
		v.t.Errorf("the wheel moved the cell under the pointer from %v to %v, and made it %v pixels wide",
			before, after, width())
	}
}

func near(a, b float64) bool { return max(a-b, b-a) < 2 }

func hostileNames(v viewer) {
	run := crossing()
	run.Name = `</script></title><!--<img src=x onerror="console.error(1)"> & "ü"` + "\u2028"
	v.show(Options{}, run)
	v.reads("h2", run.Name)
	v.reads("title", run.Name)
}

func sideBySide(v viewer) {
	flowing := simulate(v.t, "symbotic", 100, 200, nil)
	jammed := simulate(v.t, "symbotic", 100, 150, func(s *eval.Spec) { s.Repair = "wait" })
	v.show(Options{Color: byStall}, flowing, jammed)
	v.press(kb.End)
	v.reads("section:first-of-type .count", fmt.Sprint(flowing.Trace.Finished(), " tasks"))
	v.reads("section:last-of-type .count", fmt.Sprint(jammed.Trace.Finished(), " tasks, "))
	v.reads("section:last-of-type .count", "robots stuck (ended)")

	// The page and the GIF work out stalls each for itself, and must agree.
	s := cut(jammed, 0, 150)
	for i, got := range testpage.Eval[[]int](v.Page, "[...runs[1].stalls]") {
		if want := s.stalled(i%100, i/100, 255); got != want {
			v.t.Fatalf("robot %d at time %d: the page says it has stalled for %d steps, the GIF %d",
				i%100, i/100, got, want)
		}
	}
	v.act(chromedp.Click(chromedp.CSS("#scrub")), chromedp.KeyEvent("nh"))
	v.Screenshot("replay-side-by-side")
}

func largeFleet(v viewer) {
	v.show(Options{}, thousand(v.t))
	v.press(kb.End + "p")
	v.reads(".about", "Robot 999")
	v.Screenshot("replay-1000")
	v.press(kb.ArrowLeft + "cc+++")
	v.act(chromedp.Click(chromedp.CSS("summary")))
	v.Screenshot("replay-zoomed")
}

func thousand(t testing.TB) Run {
	return simulate(t, "sorting", 1000, 20, func(s *eval.Spec) { s.Window = 5 })
}

// BenchmarkPageFrame draws 1,000 robots, and waits for the pixels, which this browser makes without a GPU.
func BenchmarkPageFrame(b *testing.B) {
	page := testpage.Open(b, html(b, Options{}, thousand(b)))
	const frames = 30
	for b.Loop() {
		testpage.Eval[int](page, fmt.Sprintf(`for (let i = 0; i < %d; i++) {
			state.time = i / 2; draw(); panels[0].canvas.getContext("2d").getImageData(0, 0, 1, 1);
		} 0`, frames))
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*frames), "ms/frame")
}
