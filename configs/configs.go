// Package configs embeds the presets that --config names.
package configs

import "embed"

// Files holds the training presets at its top, and others in folders.
//
//go:embed *
var Files embed.FS
