package format

import (
	"math"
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

// isDecimal reports whether a word is a number in any usual form, such as 4, 4.0 or 4.0e+00.
func isDecimal(word string) bool {
	_, err := strconv.ParseFloat(word, 64)
	return isNumber(word) || err == nil && strings.Trim(word, "0123456789.eE+-") == ""
}

// whole reads a whole number, also one that was saved as a float. What says which, for a message.
func whole(line *text.Lines, what, word string) (int, error) {
	if n, err := strconv.ParseInt(word, 10, 32); err == nil {
		return int(n), nil
	}
	x, _ := strconv.ParseFloat(word, 64)
	switch {
	case !isDecimal(word) || x != math.Trunc(x):
		return 0, line.Errorf("%s is %s, not a whole number", what, text.Quote(word))
	case math.Abs(x) > math.MaxInt32:
		return 0, line.Errorf("%s is %s, far beyond the limit", what, text.Quote(word))
	}
	return int(x), nil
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
