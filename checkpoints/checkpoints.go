// Package checkpoints embeds the shipped policies. The training preset of the same name reproduces each.
package checkpoints

import (
	"embed"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/policy"
)

//go:embed *.ckpt
var files embed.FS

const extension = ".ckpt"

// Names lists the shipped policies.
func Names() []string {
	entries, _ := files.ReadDir(".")
	var names []string
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), extension))
	}
	return names
}

// Named returns a shipped policy.
func Named(name string) (*policy.Checkpoint, error) {
	data, err := files.ReadFile(name + extension)
	if err != nil {
		return nil, bad.Choice("policy", name, Names()...)
	}
	return policy.Decode(data)
}

// Open returns the shipped policy of a name, or else the checkpoint in the file at that path.
func Open(name string) (*policy.Checkpoint, error) {
	if slices.Contains(Names(), name) {
		return Named(name)
	}
	checkpoint, err := policy.Load(name)
	looksLikePath := strings.ContainsAny(name, `./\`)
	if err != nil && !looksLikePath {
		return nil, bad.Input("%w (the shipped policies are %s)", err, strings.Join(Names(), ", "))
	}
	return checkpoint, err
}
