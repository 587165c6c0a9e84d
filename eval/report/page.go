package report

import (
	_ "embed" // for the template
	"html/template"
	"io"
	"strings"
)

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("page").Parse(pageText))

type section struct {
	Heading string
	Figures []figure
	LeftOut int
}

type figure struct {
	Title string
	SVG   template.HTML
}

// pageRow is what the template needs to know of a row besides its cells.
type pageRow struct {
	First bool // of its map and fleet
	Clear bool // its interval leaves out zero
}

func (r *report) page(w io.Writer) error {
	data := struct {
		*report
		Legend   string
		Columns  []column
		Rows     []pageRow
		Sections []section
		Shared   map[string]string
	}{report: r, Legend: legend, Columns: table(r.rows), Shared: r.shared()}
	for i, row := range r.rows {
		data.Rows = append(data.Rows, pageRow{
			First: i == 0 || row.Map != r.rows[i-1].Map || row.Agents != r.rows[i-1].Agents,
			Clear: row.Gain != nil && (row.Gain.Low > 0 || row.Gain.High < 0),
		})
	}
	for _, p := range r.plots {
		s := section{Heading: p.heading, LeftOut: p.leftOut}
		for _, c := range p.charts {
			var svg strings.Builder
			if err := c.SVG(&svg); err != nil {
				return err
			}
			s.Figures = append(s.Figures, figure{c.Title, template.HTML(svg.String())}) // chart escapes its text
		}
		if s.Figures != nil {
			data.Sections = append(data.Sections, s)
		}
	}
	return pageTemplate.Execute(w, data)
}

// shared returns the settings on which all rows agree.
func (r *report) shared() map[string]string {
	if len(r.rows) == 0 {
		return nil
	}
	shared := map[string]string{}
	for key, value := range r.rows[0].Settings {
		same := value != ""
		for _, row := range r.rows {
			same = same && row.Settings[key] == value
		}
		if same {
			shared[key] = value
		}
	}
	return shared
}
