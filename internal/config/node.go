package config

import (
	"reflect"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/internal/bad"
)

// DecodeNode is Decode for a part of a file that Decode kept in a yaml.Node field.
func DecodeNode(source string, node *yaml.Node, target any) error {
	if line, err := decodeStruct(node, reflect.ValueOf(target).Elem()); err != nil {
		return bad.Input("%s:%d: %w", source, line, err)
	}
	return nil
}
