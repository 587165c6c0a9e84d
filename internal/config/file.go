package config

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/bad"
	"github.com/rlrhpp/rlrhpp/internal/limit"
	"github.com/rlrhpp/rlrhpp/internal/text"
)

// Load is Decode for the preset of a name, or else for the file at that path.
// The presets are the .yaml files in a folder of presets.
func Load(name string, presets fs.FS, folder string, target any) error {
	if preset, err := fs.ReadFile(presets, path.Join(folder, name+".yaml")); err == nil {
		return Decode(name, preset, target)
	}
	f, err := text.Read(name, limit.YAMLBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return bad.Input("config %q is neither a file nor a preset (%s)", name, strings.Join(Presets(presets, folder), ", "))
	}
	if err := cmp.Or(err, f.Filled()); err != nil {
		return err
	}
	return decodeFile(f, target)
}

// Presets lists the names of the presets in a folder.
func Presets(presets fs.FS, folder string) []string {
	names, _ := fs.Glob(presets, path.Join(folder, "*.yaml"))
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), ".yaml")
	}
	return names
}
