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
	if ahead := line; ahead.NextData() && keyword(&ahead) == "version" {
		line = ahead
		if words := line.Words(); len(words) != 2 || words[1] != "1" && words[1] != "1.0" {
			return nil, line.Errorf(`expected "version 1", not %s`, text.Quote(line.Text))
		}
	}
	s, starts, ways := new(Scenario), taken{}, reach{grid: g}
	for (robots <= 0 || len(s.Starts) < robots) && line.NextData() {
		start, goal, err := parseTrip(&line, g)
		if err == nil {
			err = cmp.Or(starts.claim(&line, g, start), ways.check(&line, start, goal))
		}
		if err != nil {
			return nil, err
		}
		s.Starts, s.Goals = append(s.Starts, start), append(s.Goals, goal)
	}
	if err := enough(f, len(s.Starts), robots); err != nil {
		return nil, err
	}
	return s, nil
}

// parseTrip reads a row of a scenario from its end, for the name of the map may hold spaces.
func parseTrip(line *text.Lines, g *mapf.Grid) (start, goal mapf.Cell, err error) {
	words := line.Words()
	if n := len(words); n > 9 && line.Text[len(line.Text)-len(words[n-1])-1] == ',' && isNumber(words[n-8]) {
		words = words[:n-1] // the length has a decimal comma
	}
	if len(words) < 9 {
		return 0, 0, line.Errorf("expected the nine fields of a scenario (bucket, map, width, height, start x, start y, goal x, goal y, length), not %s", text.Quote(line.Text))
	}
	if _, err := strconv.ParseFloat(words[len(words)-1], 64); err != nil {
		return 0, 0, line.Errorf("the length is %s, not a number", text.Quote(words[len(words)-1]))
	}
	n, err := wholes(line, words[len(words)-7:len(words)-1], "the width", "the height", "start x", "start y", "goal x", "goal y")
	if err != nil {
		return 0, 0, err
	}
	if n[0] != g.Cols() || n[1] != g.Rows() {
		hint := ""
		if n[0] == g.Rows() && n[1] == g.Cols() {
			hint = ": are x and y swapped?"
		}
		return 0, 0, line.Errorf("the scenario is for a map %d wide and %d high, but this one is %d wide and %d high%s", n[0], n[1], g.Cols(), g.Rows(), hint)
	}
	if start, err = placeXY(line, g, "start", n[2], n[3]); err != nil {
		return 0, 0, err
	}
	goal, err = placeXY(line, g, "goal", n[4], n[5])
	return start, goal, err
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
