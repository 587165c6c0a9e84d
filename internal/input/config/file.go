package config

import (
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// Load is Decode for the preset of a name, or else for the file at that path.
// The presets are the .yaml files in a folder of presets.
func Load(name string, presets fs.FS, folder string, target any) error {
	decode, err := Open(name, presets, folder)
	if err != nil {
		return err
	}
	return decode(target)
}

// Open is Load in two halves: it reads the text once, and returns a function that decodes it.
func Open(name string, presets fs.FS, folder string) (decode func(target any) error, err error) {
	if preset, err := fs.ReadFile(presets, path.Join(folder, name+".yaml")); err == nil {
		return func(target any) error { return Decode(name, preset, target) }, nil
	}
	f, err := text.Read(name, limit.YAMLBytes)
	if errors.Is(err, fs.ErrNotExist) {
		names := strings.Join(Presets(presets, folder), ", ")
		return nil, bad.Input("config %q is neither a file nor a preset (%s)", name, names)
	}
	if err != nil {
		return nil, err
	}
	if err := f.Filled(); err != nil {
		return nil, err
	}
	return func(target any) error { return decodeFile(f, target) }, nil
}

// Presets lists the names of the presets in a folder.
func Presets(presets fs.FS, folder string) []string {
	names, _ := fs.Glob(presets, path.Join(folder, "*.yaml"))
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), ".yaml")
	}
	return names
}
