package report

import (
	"io"
	"regexp"
	"slices"
	"strings"
)

// markup matches what Markdown, or the HTML and links inside it, could read as more than text.
var markup = regexp.MustCompile("[\\\\`*_{}\\[\\]<>|&~#!$:@]|\\bwww\\.")

// escapeMarkdown puts a backslash before the last character of each piece of markup.
func escapeMarkdown(text string) string {
	return markup.ReplaceAllStringFunc(printable(text), func(found string) string {
		return found[:len(found)-1] + `\` + found[len(found)-1:]
	})
}

func (r *report) markdown(w io.Writer) error {
	columns := table(r.rows)
	rule := "|" // the line below the head, which aligns each column
	for _, c := range columns {
		if !c.Words {
			rule += "--:|"
			continue
		}
		rule += ":--|"
		for i, cell := range c.Cells {
			c.Cells[i] = escapeMarkdown(cell)
		}
	}
	text := []string{"# " + escapeMarkdown(r.Title), ""}
	for i, line := range lines(columns, " | ") {
		text = append(text, "| "+line+" |")
		if i == 0 {
			text = append(text, rule)
		}
	}
	text = append(text, "", legend, "", r.Status, "")
	for _, remark := range slices.Concat(r.Notes, r.Failures) {
		text = append(text, "- "+escapeMarkdown(remark))
	}
	_, err := io.WriteString(w, strings.TrimSpace(strings.Join(text, "\n"))+"\n")
	return err
}
