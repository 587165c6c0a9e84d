package config

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// Decode sets the fields of the struct that target points to from YAML text, and
// leaves the others alone. An error names the source, the line and the key.
func Decode(source string, data []byte, target any) error {
	f, err := text.Decode(source, data, limit.YAMLBytes)
	if err != nil {
		return err
	}
	return decodeFile(f, target)
}

func decodeFile(f text.File, target any) error {
	root, err := f.YAML()
	if err != nil || root == nil {
		return err
	}
	return DecodeNode(f.Name, root, target)
}

// DecodeNode is Decode for a part of a file that Decode kept in a yaml.Node field.
func DecodeNode(source string, node *yaml.Node, target any) error {
	if line, err := decodeStruct(node, reflect.ValueOf(target).Elem()); err != nil {
		return bad.Input("%s:%d: %w", source, line, err)
	}
	return nil
}

// DecodeMap is Decode for options that have already been parsed into a map.
func DecodeMap(options map[string]any, target any) error {
	if deeper(reflect.ValueOf(options), limit.YAMLDepth) {
		return bad.Input("the options are nested deeper than the limit of %d levels", limit.YAMLDepth)
	}
	var node yaml.Node
	if err := node.Encode(options); err != nil {
		return bad.Input("%w", err)
	}
	if _, err := decodeStruct(&node, reflect.ValueOf(target).Elem()); err != nil {
		return bad.Input("%w", err)
	}
	return nil
}

// deeper reports whether maps and slices in v go more than depth levels down.
func deeper(v reflect.Value, depth int) bool {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() == reflect.Map || v.Kind() == reflect.Slice {
		for _, item := range v.Seq2() {
			if depth == 0 || deeper(item, depth-1) {
				return true
			}
		}
	}
	return false
}

// Encode returns the YAML text that Decode turns back into value.
func Encode(value any) ([]byte, error) { return yaml.Marshal(value) }

// decodeStruct sets a struct from a mapping. With an error it returns the line at fault.
func decodeStruct(node *yaml.Node, v reflect.Value) (line int, err error) {
	if node.Kind != yaml.MappingNode {
		return node.Line, errors.New("expected lines of the form key: value")
	}
	known := fields(v)
	seen := map[string]bool{}
	for pair := range slices.Chunk(node.Content, 2) {
		name, value := pair[0], pair[1]
		key := normalise(name.Value)
		f, ok := known[key]
		if !ok {
			return name.Line, unknownKey(name.Value, known)
		}
		if seen[key] {
			return name.Line, fmt.Errorf("key %q appears twice", key)
		}
		seen[key] = true
		noteGiven(v.Addr().Interface(), key)
		if line, err := decodeValue(value, f.value); err != nil {
			return line, fmt.Errorf("%s: %w", key, err)
		}
	}
	return 0, nil
}

func decodeValue(node *yaml.Node, v reflect.Value) (line int, err error) {
	if node.Kind == yaml.AliasNode && node.Alias.Kind == yaml.ScalarNode {
		node = node.Alias
	}
	line = node.Line
	switch {
	case node.Tag == "!!null":
		err = errors.New("the value is missing")
	case v.Type() == reflect.TypeFor[yaml.Node](): // the caller decodes it later
		v.Set(reflect.ValueOf(*node))
	case node.Kind == yaml.ScalarNode:
		err = parse(v, node.Value)
	case node.Kind == yaml.SequenceNode && v.Kind() == reflect.Slice:
		err = fill(v, len(node.Content), func(item reflect.Value, i int) (err error) {
			line, err = decodeValue(node.Content[i], item)
			return err
		})
	case v.Kind() == reflect.Struct:
		return decodeStruct(node, v)
	case node.Kind == yaml.AliasNode:
		err = errors.New("an alias may stand only for a single value")
	default:
		err = errors.New("expected a single value")
	}
	return line, err
}

func unknownKey(key string, known map[string]field) error {
	names := slices.Sorted(maps.Keys(known))
	for _, name := range names {
		if similar(normalise(key), name) {
			return fmt.Errorf("unknown key %q: did you mean %q?", key, name)
		}
	}
	return fmt.Errorf("unknown key %s: the keys are %s", text.Quote(key), strings.Join(names, ", "))
}

// similar reports whether two words differ in one place, by two letters at most.
func similar(a, b string) bool {
	length := len(a)
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return length > 3 && max(len(a), len(b)) <= 2
}
