// Package load turns what a user names, a built-in layout or files, into a warehouse.
package load

import "github.com/rlrhpp/rlrhpp/env/layout"

// Source names a warehouse.
type Source struct {
	Map string `yaml:"map" help:"a built-in layout (see rlrhpp map) or a map file"`
}

// Warehouse loads the source.
func Warehouse(s Source) (*layout.Warehouse, error) { return Map(s.Map) }
