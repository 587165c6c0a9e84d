package format

import (
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// This file reads the words and numbers of a line.

// keyword returns the first word of a line in lower case.
func keyword(line *text.Lines) string {
	if words := line.Words(); len(words) > 0 {
		return strings.ToLower(words[0])
	}
	return ""
}

func isNumber(word string) bool {
	digits := strings.TrimPrefix(word, "-")
	return digits != "" && strings.Trim(digits, "0123456789") == ""
}

// whole reads a whole number. What says which, for a message.
func whole(line *text.Lines, what, word string) (int, error) {
	n, err := strconv.ParseInt(strings.TrimSuffix(word, ".0"), 10, 32)
	switch {
	case err == nil:
		return int(n), nil
	case isNumber(word):
		return 0, line.Errorf("%s is %s, far beyond the limit", what, text.Quote(word))
	}
	return 0, line.Errorf("%s is %s, not a whole number", what, text.Quote(word))
}

// wholes reads one whole number for each name.
func wholes(line *text.Lines, words []string, names ...string) ([]int, error) {
	if len(words) != len(names) {
		return nil, line.Errorf("expected %s, not %s", strings.Join(names, " and "), text.Quote(line.Text))
	}
	numbers := make([]int, len(words))
	for i, word := range words {
		n, err := whole(line, names[i], word)
		if err != nil {
			return nil, err
		}
		numbers[i] = n
	}
	return numbers, nil
}
