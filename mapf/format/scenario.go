package format

import (
	"cmp"
	"strconv"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Scenario gives each robot a start of its own and a goal that it can reach.
// Robots may have the same goal.
type Scenario struct {
	Starts, Goals []mapf.Cell
}

// ReadScenario reads the first robots of a MovingAI scenario for the map g, or all
// of them if robots is 0.
func ReadScenario(path string, g *mapf.Grid, robots int) (*Scenario, error) {
	f, err := text.Read(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return parseScenario(f, g, robots)
}

// ParseScenario is ReadScenario for the bytes of a file. The name is for messages.
func ParseScenario(name string, data []byte, g *mapf.Grid, robots int) (*Scenario, error) {
	f, err := text.Decode(name, data, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return parseScenario(f, g, robots)
}

func parseScenario(f text.File, g *mapf.Grid, robots int) (*Scenario, error) {
	line := f.Lines()
	ahead := line
	if ahead.NextData() && keyword(&ahead) == "version" {
		line = ahead
		if words := line.Words(); len(words) != 2 || words[1] != "1" && words[1] != "1.0" {
			return nil, line.Errorf(`expected "version 1", not %s`, text.Quote(line.Text))
		}
	}
	s := new(Scenario)
	held := taken{}
	ways := reach{grid: g}
	hasLength := hasLengths(line)
	for (robots <= 0 || len(s.Starts) < robots) && line.NextData() {
		start, goal, err := parseTrip(&line, g, hasLength)
		if err != nil {
			return nil, err
		}
		if err := cmp.Or(held.claim(&line, g, start), ways.check(&line, start, goal)); err != nil {
			return nil, err
		}
		s.Starts, s.Goals = append(s.Starts, start), append(s.Goals, goal)
	}
	if err := enough(f, len(s.Starts), robots); err != nil {
		return nil, err
	}
	return s, nil
}

// hasLengths reports whether the rows after a line end in a length, which some programs leave out.
func hasLengths(line text.Lines) bool {
	line.NextData()
	words := line.Words()
	return len(words) != 8 && (len(words) < 8 || isDecimal(words[len(words)-7]))
}

// parseTrip reads a row of a scenario from its end, for the name of the map may hold spaces.
func parseTrip(line *text.Lines, g *mapf.Grid, hasLength bool) (start, goal mapf.Cell, err error) {
	words := line.Words()
	if !hasLength {
		words = append(words, "0")
	} else if endsInDecimalComma(line.Text, words) {
		words = words[:len(words)-1]
	}
	if len(words) < 9 {
		return 0, 0, line.Errorf("expected the nine fields of a scenario "+
			"(bucket, map, width, height, start x, start y, goal x, goal y, length), not %s", text.Quote(line.Text))
	}
	last := len(words) - 1
	if _, err := strconv.ParseFloat(words[last], 64); err != nil {
		return 0, 0, line.Errorf("the length is %s, not a number", text.Quote(words[last]))
	}
	numbers, err := wholes(line, words[last-6:last],
		"the width", "the height", "start x", "start y", "goal x", "goal y")
	if err != nil {
		return 0, 0, err
	}
	if err := checkSameSize(line, g, numbers[0], numbers[1]); err != nil {
		return 0, 0, err
	}
	start, err = placeXY(line, g, "start", numbers[2], numbers[3])
	if err != nil {
		return 0, 0, err
	}
	goal, err = placeXY(line, g, "goal", numbers[4], numbers[5])
	return start, goal, err
}

// endsInDecimalComma reports whether the last two words of a row are one length, such as 12,5.
func endsInDecimalComma(row string, words []string) bool {
	n := len(words)
	if n <= 9 {
		return false
	}
	beforeLastWord := row[len(row)-len(words[n-1])-1]
	width := words[n-8] // or else the end of the map's name
	return beforeLastWord == ',' && isNumber(width)
}

func checkSameSize(line *text.Lines, g *mapf.Grid, width, height int) error {
	notGiven := width == 0 && height == 0
	if notGiven || width == g.Cols() && height == g.Rows() {
		return nil
	}
	hint := ""
	if width == g.Rows() && height == g.Cols() {
		hint = ": are x and y swapped?"
	}
	return line.Errorf("the scenario is for a map %d wide and %d high, but this one is %d wide and %d high%s",
		width, height, g.Cols(), g.Rows(), hint)
}

// enough returns an error unless a file has some robots, and as many as are wanted.
func enough(f text.File, have, want int) error {
	switch {
	case have == 0:
		return f.Errorf(0, "it has no robots")
	case have < want:
		return f.Errorf(0, "it has %d robots, fewer than the %d asked for", have, want)
	}
	return nil
}
