package format

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// yamlStart matches a key, a list, or the start of a document. No row of a map does.
var yamlStart = regexp.MustCompile(`^(---|%YAML|[\[{]|- |.*:(\s|$))`)

func isYAML(f text.File) bool {
	line := f.Lines()
	return line.NextData() && yamlStart.MatchString(line.Text[:min(len(line.Text), 1024)])
}

// parseBare reads a file without a header, which can only be a POGEMA map string.
func parseBare(f text.File) (*Map, error) {
	if strings.Contains(f.Text, "@") && !strings.ContainsAny(f.Text, "#$!") {
		return nil, f.Errorf(0, `there is no known header, and without one "@" would be a free cell, as in POGEMA: if it is an obstacle, begin the file with a line rows,columns`)
	}
	return parsePOGEMA(f, f.Text, 0)
}

// parseCollection reads one map of a maps.yaml, or a map that is a list of lists.
func parseCollection(f text.File, pick string) (*Map, error) {
	root, err := f.YAML()
	switch {
	case err != nil:
		return nil, err
	case root == nil:
		return nil, f.Errorf(0, "the file is empty")
	case root.Kind != yaml.MappingNode:
		return parseNode(f, root)
	}
	var names []string
	var chosen *yaml.Node
	for pair := range slices.Chunk(root.Content, 2) {
		names = append(names, pair[0].Value)
		if pair[0].Value == pick || pick == "" && len(root.Content) == 2 {
			if chosen != nil {
				return nil, f.Errorf(pair[0].Line, "map %q appears twice", pick)
			}
			chosen = pair[1]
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

func parseNode(f text.File, node *yaml.Node) (*Map, error) {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	switch {
	case node.Kind == yaml.ScalarNode && node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		return parsePOGEMA(f, node.Value, node.Line)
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
			if cell.Value != "0" && cell.Value != "1" {
				return nil, f.Errorf(cell.Line, "expected 0 or 1, not %s", text.Quote(cell.Value))
			}
			drawing.WriteByte(".#"[cell.Value[0]-'0'])
		}
		drawing.WriteByte(' ')
	}
	return parsePOGEMA(f, drawing.String(), node.Line-1)
}

// drawing is a POGEMA map string that is being read.
type drawing struct {
	file    text.File
	cols    int
	cells   []byte
	letters map[rune]mark
}

// mark is a cell and the line that names it.
type mark struct {
	cell mapf.Cell
	line int
}

// parsePOGEMA reads a map string that begins after so many lines of a file. Any space ends a row.
func parsePOGEMA(f text.File, rows string, line int) (*Map, error) {
	d := drawing{file: f, letters: map[rune]mark{}}
	for part := range strings.Lines(rows) {
		line++
		for row := range strings.FieldsSeq(part) {
			if err := d.add(row, line); err != nil {
				return nil, err
			}
		}
	}
	if d.cols == 0 {
		return nil, f.Errorf(line, "the map is empty")
	}
	return d.finish()
}

func (d *drawing) add(row string, line int) error {
	if len(d.cells)+len(row) > limit.Cells {
		return d.file.Errorf(line, "the map has more than the limit of %d cells", limit.Cells)
	}
	for i, letter := range row {
		switch _, seen := d.letters[letter]; {
		case strings.ContainsRune(".#@$!", letter):
		case letter > unicode.MaxASCII || !unicode.IsLetter(letter):
			return d.file.Errorf(line, "unknown character %q in column %d: a map without a known header is read as POGEMA's, drawn with .#@$! and letters", letter, i+1)
		case seen:
			return d.file.Errorf(line, "%q appears twice: a map without a known header is read as POGEMA's, where a letter is one robot", letter)
		default:
			d.letters[letter] = mark{mapf.Cell(len(d.cells) + i), line}
		}
	}
	if d.cols == 0 {
		d.cols = len(row)
	}
	if len(row) != d.cols {
		return d.file.Errorf(line, "the row has %d cells, but the first has %d", len(row), d.cols)
	}
	d.cells = append(d.cells, row...)
	return nil
}

func (d *drawing) finish() (m *Map, err error) {
	m = new(Map)
	marked := slices.ContainsFunc(d.cells, func(b byte) bool { return b == '@' || b == '$' || b == '!' })
	roles := make([]byte, len(d.cells))
	for c, letter := range d.cells {
		roles[c] = byte(mapf.Travel)
		if i := strings.IndexByte("#@$", letter); i >= 0 {
			roles[c] = byte([...]mapf.Role{mapf.Blocked, mapf.Home, mapf.Endpoint}[i])
		}
		if marked && (letter == '.' || letter == '@') {
			m.Starts = append(m.Starts, mapf.Cell(c))
		}
		if marked && (letter == '.' || letter == '$') {
			m.Goals = append(m.Goals, mapf.Cell(c))
		}
	}
	if m.Grid, err = newGrid(roles, d.cols, nil); err != nil {
		return nil, err
	}
	switch {
	case len(d.letters) == 0:
		return m, nil
	case marked:
		return nil, d.file.Errorf(0, "a POGEMA map cannot have both lettered robots and @, $ or !")
	}
	if m.Scenario, err = d.robots(m.Grid); err != nil {
		return nil, err
	}
	return m, nil
}

// robots pairs each start, a small letter, with its goal, the capital.
func (d *drawing) robots(g *mapf.Grid) (*Scenario, error) {
	s := new(Scenario)
	for letter := 'a'; letter <= 'z'; letter++ {
		start, hasStart := d.letters[letter]
		goal, hasGoal := d.letters[unicode.ToUpper(letter)]
		switch {
		case hasStart != hasGoal:
			return nil, d.file.Errorf(max(start.line, goal.line), "a POGEMA robot needs both its start %q and its goal %q", letter, unicode.ToUpper(letter))
		case !hasStart:
		case g.Distance(start.cell, goal.cell) == mapf.Unreachable:
			return nil, d.file.Errorf(goal.line, "goal %q cannot be reached from start %q", unicode.ToUpper(letter), letter)
		default:
			s.Starts, s.Goals = append(s.Starts, start.cell), append(s.Goals, goal.cell)
		}
	}
	return s, nil
}
