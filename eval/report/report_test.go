package report

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/internal/testing/testpage"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const awkward = `<img src=x onerror=alert(1)> | [a](b) *c* "d", </svg>&amp;`

// played returns a finished sweep of short runs.
func played(t *testing.T, title string, changes ...func(*sweep.Group)) *sweep.Sweep {
	t.Helper()
	c := sweep.Config{Options: sweep.Options{Title: title}}
	for _, change := range changes {
		g := sweep.DefaultGroup()
		g.Agents, g.Orders, g.Solver, g.Steps, g.Seeds = []int{10}, []int{1}, []string{"rhpp", "dq"}, 40, 3
		change(&g)
		c.Groups = append(c.Groups, g)
	}
	s, err := sweep.New(c)
	if err == nil {
		err = s.Do(t.Context(), s.Runs(), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// awkwardSweep has markup in its title, a label and a failure, and a formula for the name of its map.
func awkwardSweep(t *testing.T) *sweep.Sweep {
	t.Helper()
	path := filepath.Join(t.TempDir(), "=1+2.map")
	const drawing = "type octile\nheight 2\nwidth 8\nmap\n........\n........\n"
	if err := os.WriteFile(path, []byte(drawing), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Dir(path))
	s := played(t, awkward, func(g *sweep.Group) {
		g.Map, g.Agents, g.Label = []string{"=1+2.map"}, []int{2, 3}, awkward
	})
	s.Runs()[0].Done, s.Runs()[0].Err = false, errors.New("\x1b[2J\n"+awkward)
	return s
}

func written(t *testing.T, s *sweep.Sweep, name string) string {
	t.Helper()
	dir := t.TempDir()
	if err := Write(dir, s); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestNamesStayTextInCSV(t *testing.T) {
	s := awkwardSweep(t)
	for name, count := range map[string]int{"results.csv": 11, "summary.csv": 4} {
		lines, err := csv.NewReader(strings.NewReader(written(t, s, name))).ReadAll()
		if err != nil || len(lines) != count+1 {
			t.Fatalf("%s has %d lines: %v", name, len(lines), err)
		}
		if !strings.HasPrefix(lines[1][0], "'=1+2") || lines[1][3] != "rhpp ("+awkward+")" {
			t.Errorf("%s begins %q", name, lines[1])
		}
	}
	for name, want := range map[string]string{
		"+1": "'+1", "-x": "'-x", "@SUM(A1)": "'@SUM(A1)", "\t=1": "' =1", "a;=1": "a;'=1", "a-b": "a-b",
	} {
		if got := defuse(name); got != want {
			t.Errorf("%q becomes %q, want %q", name, got, want)
		}
	}
}

func TestNamesStayTextInMarkdown(t *testing.T) {
	text := written(t, awkwardSweep(t), "summary.md")
	const escaped = `\<img src=x onerror=alert(1)\> \| \[a\](b) \*c\* "d", \</svg\>\&amp;`
	if !strings.HasPrefix(text, "# "+escaped+"\n") || strings.Count(text, "<img") != strings.Count(text, escaped) ||
		strings.Contains(text, "\x1b") {
		t.Errorf("markup is left in:\n%s", text)
	}
}

func TestTableNamesWhatDiffersInAComparison(t *testing.T) {
	s := played(t, "",
		func(g *sweep.Group) { g.Solver, g.Seeds = []string{"rhpp"}, 2 },
		func(g *sweep.Group) { g.Solver, g.Orders, g.Window = []string{"dq"}, []int{2}, []env.Window{10} })
	var text strings.Builder
	if err := Text(&text, s); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(text.String(), "\n")
	if len(lines) != 4 || !strings.HasSuffix(lines[2], "]  rhpp, w 20, K 1, 2 of the seeds") {
		t.Errorf("the table is\n%s", text.String())
	}
}

func TestLinesFollowAnAxis(t *testing.T) {
	s := played(t, "",
		func(g *sweep.Group) { g.Window, g.Seeds = []env.Window{mapf.Unbounded, 5}, 1 },
		func(g *sweep.Group) { g.Window, g.Seeds, g.Beta = []env.Window{5}, 1, 0 })
	var found []string
	for _, a := range axes[:4] {
		for _, c := range a.charts(s.Rows()) {
			found = append(found, c.Title)
			for _, tick := range c.Ticks {
				found = append(found, tick.Label)
			}
			for _, series := range c.Series {
				found = append(found, series.Name)
			}
		}
	}
	want := []string{
		"amazon, 10 robots", "5", "inf", "rhpp", "dq", "rhpp beta=0", "dq beta=0",
		"amazon, 10 robots, w 5", "0", "100", "rhpp", "dq",
	}
	if !slices.Equal(found, want) {
		t.Errorf("the charts show %q, want %q", found, want)
	}
}

func TestPlotFilesFollowTheSweep(t *testing.T) {
	dir := t.TempDir()
	plots := func(change func(*sweep.Group)) []string {
		if err := Write(dir, played(t, "", change)); err != nil {
			t.Fatal(err)
		}
		names, _ := fs.Glob(os.DirFS(dir), "plot-*")
		return names
	}
	got := plots(func(g *sweep.Group) { g.Map, g.Agents = []string{"amazon", "symbotic", "kiva"}, []int{5, 10} })
	if want := []string{"plot-agents.svg", "plot-steps.svg", "plot-time.svg"}; !slices.Equal(got, want) {
		t.Fatalf("a sweep of fleets wrote %q, want %q", got, want)
	}
	var figure struct {
		Texts []string `xml:"g>text"`
	}
	svg, _ := os.ReadFile(filepath.Join(dir, got[0]))
	if err := xml.Unmarshal(svg, &figure); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"amazon, w 20", "symbotic, w 20", "kiva, w 20", "dq"} {
		if !slices.Contains(figure.Texts, text) {
			t.Errorf("the figure lacks %q: it has %q", text, figure.Texts)
		}
	}

	got = plots(func(g *sweep.Group) { g.Orders = []int{1, 2} })
	if want := []string{"plot-orders.svg", "plot-steps.svg", "plot-time.svg"}; !slices.Equal(got, want) {
		t.Errorf("a sweep of K then left %q, want %q", got, want)
	}
}

func TestPage(t *testing.T) {
	s := played(t, "Three rules", func(g *sweep.Group) {
		g.Solver = []string{"rhpp", "dq", "shortest-first"}
		g.Agents, g.Window, g.Orders = []int{20, 60}, []env.Window{5, 10}, []int{1, 3}
	})
	p := testpage.Open(t, []byte(written(t, s, "report.html")))
	p.Screenshot("report")
	headings := testpage.Eval[string](p,
		`[...document.querySelectorAll("section h2")].map(h => h.textContent.slice(19)).join()`)
	if headings != "fleet size,window,K,solve time,time in the run" {
		t.Errorf("the plots are against %s", headings)
	}
	if rows := testpage.Eval[int](p, `document.querySelectorAll("tbody tr").length`); rows != 24 {
		t.Errorf("the table has %d rows, want 24", rows)
	}
	if cell, want := p.Text("tbody td:nth-child(7)"), spread(s.Rows()[0].TPA, 1, 2); cell != want {
		t.Errorf("the first TPA is %q, want %q", cell, want)
	}
	const clipped = `[...document.querySelectorAll("svg text")].filter(text => {
		const inner = text.getBoundingClientRect(), outer = text.closest("svg").getBoundingClientRect()
		return inner.width == 0 || inner.left < outer.left || inner.right > outer.right ||
				inner.top < outer.top || inner.bottom > outer.bottom
	}).map(text => text.textContent).join()`
	if texts := testpage.Eval[string](p, clipped); texts != "" {
		t.Errorf("these texts do not fit their plots: %s", texts)
	}

	p.Load([]byte(written(t, awkwardSweep(t), "report.html")))
	p.Screenshot("report-awkward")
	for _, selector := range []string{"title", "h1", "#failures", "tbody", "svg"} {
		if text := p.Text(selector); !strings.Contains(text, awkward) {
			t.Errorf("%s lacks the name: %q", selector, text)
		}
	}
	status, added := p.Text("#status"), testpage.Eval[int](p, "document.images.length")
	if status != "Runs done: 11 of 12." || added != 0 {
		t.Errorf("the status is %q, and names added %d images", status, added)
	}
}
