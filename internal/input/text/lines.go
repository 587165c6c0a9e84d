package text

import (
	"iter"
	"regexp"
	"strings"
	"unicode"
)

// Lines walks through the lines of a file that hold something. A copy is a
// bookmark: it moves on by itself.
type Lines struct {
	Text   string // the current line, without the space round it
	Number int    // of the current line, from 1
	// The last move passed over so many rows of only separators, and so many lines of only space.
	EmptyRows, BlankLines int

	file File
	rest string
}

// Lines returns a place before the first line.
func (f File) Lines() Lines { return Lines{file: f, rest: f.Text} }

// Next moves to the next line that is not blank, and reports whether there is
// one. The empty row of a spreadsheet, only separators, is blank.
func (l *Lines) Next() bool {
	l.EmptyRows, l.BlankLines = 0, 0
	return l.advance()
}

func (l *Lines) advance() bool {
	for l.rest != "" {
		l.Text, l.rest, _ = strings.Cut(l.rest, "\n")
		l.Number++
		if l.Number == 1 && IsSeparatorLine(l.Text) {
			continue
		}
		whole := l.Text
		l.Text = strings.TrimSpace(l.Text)
		if strings.TrimFunc(l.Text, separator) != "" {
			return true
		}
		if l.Text == "" && !strings.Contains(whole, "\t\t") {
			l.BlankLines++
		} else {
			l.EmptyRows++
		}
	}
	l.Text = ""
	return false
}

var separatorLine = regexp.MustCompile(`^"?sep=[,;\t]"?\s*$`)

// IsSeparatorLine reports whether a line only names the separator, as the first of a CSV for Excel may.
func IsSeparatorLine(line string) bool { return separatorLine.MatchString(line) }

// sheetError matches what a spreadsheet leaves in a broken cell. Taken for a comment, its row would be lost.
var sheetError = regexp.MustCompile(`^#(N/A|DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!)`)

// NextData is Next for a format in which lines that begin with # are comments.
func (l *Lines) NextData() bool {
	l.EmptyRows, l.BlankLines = 0, 0
	for l.advance() {
		if l.Text[0] != '#' || sheetError.MatchString(l.Text) {
			return true
		}
	}
	return false
}

// Errorf returns a bad-input error at the current line.
func (l *Lines) Errorf(format string, args ...any) error {
	return l.file.Errorf(l.Number, format, args...)
}

// maxFields is more than any record has. It keeps one endless line from filling the memory.
const maxFields = 64

// AllWords splits the current line at spaces, commas and semicolons, and drops quotes.
func (l *Lines) AllWords() iter.Seq[string] { return strings.FieldsFuncSeq(l.Text, separator) }

// Words is AllWords for a line that should be a short record.
func (l *Lines) Words() []string {
	var words []string
	for word := range l.AllWords() {
		words = append(words, word)
		if len(words) == maxFields {
			break
		}
	}
	return words
}

// Columns splits the current line as a row of a table. Unlike Words, it keeps the
// place of an empty field before the last one that is filled.
func (l *Lines) Columns() []string {
	for _, mark := range []string{";", "\t", ","} {
		if strings.Contains(l.Text, mark) {
			columns := strings.SplitN(strings.TrimRightFunc(l.Text, separator), mark, maxFields)
			for i, column := range columns {
				columns[i] = strings.TrimFunc(column, separator)
			}
			return columns
		}
	}
	return l.Words()
}

func separator(r rune) bool { return r == ',' || r == ';' || r == '"' || unicode.IsSpace(r) }
