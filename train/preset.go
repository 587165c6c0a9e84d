package train

import (
	"cmp"
	"fmt"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
)

// DefaultConfig returns the preset "quick".
func DefaultConfig() Config {
	var c Config
	if err := config.Load("quick", configs.Files, ".", &c); err != nil {
		panic(err) // the file is compiled in
	}
	return c
}

// LoadConfig returns the preset of a name, or the YAML file at that path. Keys that it
// omits have the values of its base, or else their defaults. Its map replaces the
// mix of its base, and its agents the fleets of that mix.
func LoadConfig(name string) (Config, error) {
	decode, err := config.Open(name, configs.Files, ".")
	if err != nil {
		return Config{}, err
	}
	c := DefaultConfig()
	var own Config // only what the file itself says
	if err := decode(&own); err != nil {
		return c, err
	}
	if own.Base != "" {
		if err := bad.Choice("base", own.Base, config.Presets(configs.Files, ".")...); err != nil {
			return c, fmt.Errorf("%s: %w", name, err)
		}
		c, err = LoadConfig(own.Base)
		if err != nil {
			return c, err
		}
	}

	// The file's map and agents beat the mix of its base.
	if own.Map != "" || own.Problem != "" {
		c.Mix = nil
	}
	for i := range c.Mix {
		c.Mix[i].Agents = cmp.Or(own.Agents, c.Mix[i].Agents)
	}
	err = decode(&c)
	// An entry of the file's own mix may leave out its agents.
	for i := range c.Mix {
		c.Mix[i].Agents = cmp.Or(c.Mix[i].Agents, c.Agents)
	}
	c.Base = ""
	return c, err
}
