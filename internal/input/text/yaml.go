package text

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
)

// YAML returns the root of the file's one document, or nil if it has none.
// Aliases are left as they are, so the tree is no larger than the text.
func (f File) YAML() (*yaml.Node, error) {
	if len(f.Text) > limit.YAMLBytes {
		return nil, f.Errorf(0, "%w", tooLarge(limit.YAMLBytes))
	}
	items := 0
	for _, mark := range []string{"\n", ",", "- ", "? ", "[", "{"} {
		items += strings.Count(f.Text, mark)
	}
	if items > limit.YAMLItems {
		return nil, f.Errorf(0, "it has more than the limit of %d lines and list items", limit.YAMLItems)
	}
	var root *yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(tidy(f.Text)))
	for {
		var document yaml.Node
		err := decoder.Decode(&document)
		switch {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, f.yamlError(err)
		case document.Content[0].Tag == "!!null":
			continue
		case root != nil:
			return nil, f.Errorf(document.Line, "there is more than one YAML document")
		}
		root = document.Content[0]
		if deep := below(root, limit.YAMLDepth); deep != nil {
			return nil, f.tooDeep(deep.Line)
		}
	}
}

// tidy drops trailing space and turns the tabs that indent, which YAML forbids, into spaces.
func tidy(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, " \t\n")
		body := strings.TrimLeft(line, " \t")
		out.WriteString(strings.ReplaceAll(line[:len(line)-len(body)], "\t", "  "))
		out.WriteString(body)
		out.WriteByte('\n')
	}
	return out.String()
}

// below returns a node that lies more than depth levels under node, or nil.
func below(node *yaml.Node, depth int) *yaml.Node {
	if depth < 0 {
		return node
	}
	for _, child := range node.Content {
		if deep := below(child, depth-1); deep != nil {
			return deep
		}
	}
	return nil
}

func (f File) tooDeep(line int) error {
	return f.Errorf(line, "it is nested deeper than the limit of %d levels", limit.YAMLDepth)
}

var yamlMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)

func (f File) yamlError(err error) error {
	parts := yamlMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	if strings.Contains(parts[2], "exceeded max depth") { // the parser stops by itself, far above our limit
		return f.tooDeep(line)
	}
	return f.Errorf(line, "not valid YAML: %s", parts[2])
}
