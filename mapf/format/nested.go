package format

import (
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// nested is a file that is one list of lists, as JSON, Python or NumPy print it. Its line ends mean nothing.
type nested struct {
	items []text.Lines // each with the line on which it begins
	depth int          // 2 for a list of pairs, 3 for a list of lists of pairs
}

// splitNested splits the file from its first line of data. It has no items unless all of that is one list of lists.
func splitNested(first text.Lines) nested {
	if !strings.HasPrefix(first.Text, "[") && !strings.HasPrefix(first.Text, "(") {
		return nested{}
	}
	content := withoutComments(first)
	var list nested
	item := first
	depth, begin, number := 0, 0, first.Number
	for i, letter := range []byte(content) {
		opens, closes := letter == '[' || letter == '(', letter == ']' || letter == ')'
		switch {
		case depth == 0 && i > 0, len(list.items) > limit.Robots:
			return nested{}
		case opens && depth == 1:
			begin, item.Number = i, number
		case closes && depth == 2:
			item.Text = content[begin : i+1]
			list.items = append(list.items, item)
		case letter == '\n':
			number++
		case depth == 1 && !closes && !strings.ContainsRune(", \t", rune(letter)):
			return nested{}
		}
		if opens {
			depth++
		} else if closes {
			depth--
		}
		list.depth = max(list.depth, depth)
	}
	if depth != 0 {
		return nested{}
	}
	return list
}

// withoutComments returns the text from a line on. Its lines keep their places.
func withoutComments(line text.Lines) string {
	var content strings.Builder
	content.WriteString(line.Text)
	for number := line.Number; line.NextData(); number = line.Number {
		content.WriteString(strings.Repeat("\n", line.Number-number))
		content.WriteString(line.Text)
	}
	return content.String()
}
