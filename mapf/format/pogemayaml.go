package format

import (
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// This file finds a map in POGEMA's YAML files.

// parseCollection reads one map of a maps.yaml, or a map that is a list of lists.
func parseCollection(f text.File, root *yaml.Node, pick string) (*Map, error) {
	if root.Kind != yaml.MappingNode {
		return parseNode(f, root)
	}
	var names []string
	var chosen *yaml.Node
	onlyOne := len(root.Content) == 2
	for pair := range slices.Chunk(root.Content, 2) {
		name, value := pair[0], pair[1]
		names = append(names, name.Value)
		if name.Value == pick || pick == "" && onlyOne {
			if chosen != nil {
				return nil, f.Errorf(name.Line, "map %q appears twice", pick)
			}
			chosen = value
		}
	}
	if chosen != nil {
		return parseNode(f, chosen)
	}
	list := strings.Join(names[:min(len(names), 5)], ", ")
	if len(names) > 5 {
		list += ", ..., " + names[len(names)-1]
	}
	switch {
	case !slices.ContainsFunc(root.Content, func(n *yaml.Node) bool { return strings.ContainsAny(n.Value, " \n") }):
		return nil, f.Errorf(0, "it has keys and values, but no POGEMA map among them")
	case pick != "":
		return nil, f.Errorf(0, "it has no map %q: choose from %s", pick, list)
	}
	return nil, f.Errorf(0, "it holds %d maps (%s): pick one, as in %s:%s", len(names), list, f.Name, names[0])
}

// parseNode reads one map of a YAML file.
func parseNode(f text.File, node *yaml.Node) (*Map, error) {
	node = resolve(node)
	switch {
	case node.Kind == yaml.ScalarNode && node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		return parsePOGEMA(f, closeUp(node.Value), node.Line)
	case node.Kind == yaml.ScalarNode:
		return parsePOGEMA(f, node.Value, node.Line-1)
	case node.Kind != yaml.SequenceNode:
		return nil, f.Errorf(node.Line, "expected a POGEMA map: a string, or lists of 0 and 1")
	}
	var drawing strings.Builder
	for _, row := range node.Content {
		if len(row.Content) == 0 || len(row.Content) != len(node.Content[0].Content) {
			return nil, f.Errorf(row.Line, "each row must be a list of 0 and 1, as long as the first")
		}
		for _, cell := range row.Content {
			if !isBit(cell.Value) {
				return nil, f.Errorf(cell.Line, "expected 0 or 1, not %s", text.Quote(cell.Value))
			}
			value, _ := strconv.ParseFloat(cell.Value, 64)
			drawing.WriteByte(".#"[int(value)]) // 1 is an obstacle
		}
		drawing.WriteByte(' ')
	}
	return parsePOGEMA(f, drawing.String(), node.Line-1)
}
