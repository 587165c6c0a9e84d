package replay

import (
	"embed"
	"html/template"
	"io"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

//go:embed page
var pageFiles embed.FS

// pageRun is a scene as the page's script reads it.
type pageRun struct {
	Name    string         `json:"name"`
	Map     []string       `json:"map"`
	Exits   []int          `json:"exits"`
	Starts  []mapf.Cell    `json:"starts"`
	Moves   []string       `json:"moves"`   // for each robot, one of URDL. for each step
	Facings []mapf.Facings `json:"facings"` // for each robot, one of URDL for each time; null without turning
	Tasks   [][][3]int     `json:"tasks"`   // for each robot: cell, assigned, finished
	Plans   []mapf.Planned `json:"plans"`
	Done    []int          `json:"done"`
	Guide   *shownGuide    `json:"guide"`
	Stuck   []stuckSpan    `json:"stuck"`
}

// WriteHTML writes a page that replays one run, or two side by side. It loads
// nothing, so it works offline and can be mailed.
func WriteHTML(w io.Writer, o Options, runs ...Run) error {
	scenes, err := newScenes(runs, &o)
	if err != nil {
		return err
	}
	var names []string
	var shown []pageRun
	for k, s := range scenes {
		if len(s.paths)*(s.steps+1) > limit.ReplayCells {
			return bad.Input("%s: %d robots over %d steps are more than the limit of %d positions for a page: "+
				"show a part with --from and --to", s.name, len(s.paths), s.steps, limit.ReplayCells)
		}
		names = append(names, s.name)
		run := s.forPage()
		run.Stuck = stuckSpans(runs[k].Trace, s.grid, o.From, o.From+s.steps)
		shown = append(shown, run)
	}
	page, err := template.ParseFS(pageFiles, "page/page.html")
	if err != nil {
		return err
	}
	return page.Execute(w, map[string]any{
		"Title":  strings.Join(names, " | "),
		"Style":  template.CSS(join("page.css")),
		"Script": template.JS(join("run.js", "canvas.js", "panel.js", "chart.js", "legend.js", "controls.js")),
		"Data":   map[string]any{"runs": shown, "theme": theme, "first": o.From, "color": o.Color, "speed": o.Speed},
	})
}

func join(names ...string) string {
	var all []byte
	for _, name := range names {
		content, _ := pageFiles.ReadFile("page/" + name) // it is embedded
		all = append(all, content...)
	}
	return string(all)
}

func (s *scene) forPage() pageRun {
	blank := mapf.NewTrace(s.grid)
	run := pageRun{Name: s.name, Map: blank.Map, Exits: blank.Exits, Facings: s.facings, Plans: s.plans, Done: s.done}
	if s.guide != nil {
		run.Guide = showGuide(s.guide)
	}
	for robot, path := range s.paths {
		tasks := [][3]int{} // never null in JSON
		for _, task := range s.tasks[robot] {
			tasks = append(tasks, [3]int{int(task.cell), task.assigned, task.finished})
		}
		run.Starts = append(run.Starts, path[0])
		run.Moves = append(run.Moves, spellMoves(s.grid, path))
		run.Tasks = append(run.Tasks, tasks)
	}
	return run
}

// spellMoves returns a letter for each step of a path: one of URDL, or a dot for a wait.
func spellMoves(g *mapf.Grid, path mapf.Path) string {
	moves := make([]byte, len(path)-1)
	for t := range moves {
		if path[t] == path[t+1] {
			moves[t] = '.'
		} else {
			moves[t] = "URDL"[g.Direction(path[t], path[t+1])]
		}
	}
	return string(moves)
}
