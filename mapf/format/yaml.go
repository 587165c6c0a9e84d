package format

import (
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// This file tells the maps that are YAML apart, and walks through their nodes.

// yamlStart matches a key, a list, or the start of a document. No row of a map does.
var yamlStart = regexp.MustCompile(`^(---|%YAML|[\[{]|- |.*:(\s|$))`)

func isYAML(f text.File) bool {
	line := f.Lines()
	return line.NextData() && yamlStart.MatchString(line.Text[:min(len(line.Text), 1024)])
}

func (r mapReader) parseYAML(f text.File) (*Map, error) {
	root, err := f.YAML()
	switch {
	case err != nil:
		return nil, err
	case root == nil:
		return nil, f.Errorf(0, "the file is empty")
	case isLibMRP(root):
		return parseLibMRP(f, root)
	case isROS(root):
		return r.parseROS(f, root)
	}
	return parseCollection(f, root, r.pick)
}

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// entry returns the value of a key. It is nil if there is none, or if the node is nil or no mapping.
func entry(node *yaml.Node, key string) *yaml.Node {
	if node == nil || resolve(node).Kind != yaml.MappingNode {
		return nil
	}
	for pair := range slices.Chunk(resolve(node).Content, 2) {
		if strings.EqualFold(pair[0].Value, key) {
			return resolve(pair[1])
		}
	}
	return nil
}

// listEntry returns the items of a key that may be missing or empty.
func listEntry(f text.File, node *yaml.Node, key string) ([]*yaml.Node, error) {
	list := entry(node, key)
	if list == nil || list.Tag == "!!null" {
		return nil, nil
	}
	if list.Kind != yaml.SequenceNode {
		return nil, f.Errorf(list.Line, "expected a list of %s", key)
	}
	return list.Content, nil
}

// lineOf returns the place of a node, for messages.
func lineOf(f text.File, node *yaml.Node) *text.Lines {
	line := f.Lines()
	line.Number = node.Line
	return &line
}
