package config

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/bad"
)

// Load is Decode for the preset of a name, or else for the file at that path.
// The presets are the .yaml files in a folder of presets.
func Load(name string, presets fs.FS, folder string, target any) error {
	text, err := fs.ReadFile(presets, path.Join(folder, name+".yaml"))
	if err != nil {
		text, err = os.ReadFile(name)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return bad.Input("config %q is neither a file nor a preset (%s)", name, strings.Join(Presets(presets, folder), ", "))
	}
	if err != nil {
		return bad.Input("%w", err)
	}
	return Decode(name, text, target)
}

// Presets lists the names of the presets in a folder.
func Presets(presets fs.FS, folder string) []string {
	names, _ := fs.Glob(presets, path.Join(folder, "*.yaml"))
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), ".yaml")
	}
	return names
}
