package format

import (
	"bytes"
	"cmp"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file reads the YAML of libMultiRobotPlanning and its ports, in which every pair is x,y.

func isLibMRP(root *yaml.Node) bool { return entry(entry(root, "map"), "dimensions") != nil }

func parseLibMRP(f text.File, root *yaml.Node) (*Map, error) {
	if moving := entry(root, "dynamic_obstacles"); moving != nil && len(moving.Content) > 0 {
		return nil, f.Errorf(moving.Line, "dynamic_obstacles are not supported")
	}
	m, err := parseObstacles(f, entry(root, "map"))
	if err != nil {
		return nil, err
	}
	agents, err := listEntry(f, root, "agents")
	if err != nil || len(agents) == 0 {
		return m, err
	}
	m.Scenario = new(Scenario)
	held := taken{}
	ways := reach{grid: m.Grid}
	for _, agent := range agents {
		line := lineOf(f, agent)
		start, errStart := placeEntry(f, m.Grid, agent, "start")
		goal, errGoal := placeEntry(f, m.Grid, agent, "goal")
		if err := cmp.Or(errStart, errGoal); err != nil {
			return nil, err
		}
		if err := cmp.Or(held.claim(line, m.Grid, start), ways.check(line, start, goal)); err != nil {
			return nil, err
		}
		m.Scenario.Starts = append(m.Scenario.Starts, start)
		m.Scenario.Goals = append(m.Scenario.Goals, goal)
	}
	return m, nil
}

func parseObstacles(f text.File, floor *yaml.Node) (*Map, error) {
	dimensions := entry(floor, "dimensions")
	cols, rows, err := parsePair(f, dimensions, "dimensions")
	if err != nil {
		return nil, err
	}
	if err := checkSize(lineOf(f, dimensions), rows, cols); err != nil {
		return nil, err
	}
	obstacles, err := listEntry(f, floor, "obstacles")
	if err != nil {
		return nil, err
	}
	roles := bytes.Repeat([]byte{byte(mapf.Travel)}, rows*cols)
	for _, obstacle := range obstacles {
		x, y, err := parsePair(f, obstacle, "an obstacle")
		if err != nil {
			return nil, err
		}
		if x < 0 || x >= cols || y < 0 || y >= rows {
			return nil, f.Errorf(obstacle.Line, "the obstacle at x %d, y %d is outside the map, "+
				"which is %d wide and %d high", x, y, cols, rows)
		}
		roles[y*cols+x] = byte(mapf.Blocked)
	}
	return newMap("libMultiRobotPlanning YAML, as x,y", roles, cols)
}

// placeEntry returns the start or the goal of an agent.
func placeEntry(f text.File, g *mapf.Grid, agent *yaml.Node, key string) (mapf.Cell, error) {
	pair := entry(agent, key)
	if pair == nil {
		return mapf.NoCell, f.Errorf(agent.Line, "the agent has no %s", key)
	}
	x, y, err := parsePair(f, pair, "the "+key)
	if err != nil {
		return mapf.NoCell, err
	}
	return placeXY(lineOf(f, pair), g, key, x, y)
}

func parsePair(f text.File, node *yaml.Node, what string) (x, y int, err error) {
	node = resolve(node)
	if node.Kind != yaml.SequenceNode || len(node.Content) != 2 {
		return 0, 0, f.Errorf(node.Line, "expected %s as [x, y]", what)
	}
	words := []string{resolve(node.Content[0]).Value, resolve(node.Content[1]).Value}
	pair, err := wholes(lineOf(f, node), words, "x", "y")
	if err != nil {
		return 0, 0, err
	}
	return pair[0], pair[1], nil
}
