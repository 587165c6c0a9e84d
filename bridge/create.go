package bridge

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/vmihailenco/msgpack/v5"
	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/packed"
)

const (
	maxOptionBytes = 64 << 10
	notGiven       = math.MinInt
)

// options are the keys of a Create.
type options struct {
	load.Source `yaml:",inline"`
	env.Config  `yaml:",inline"`
	Orders      int  `yaml:"orders"` // the K that the client expects to use
	Record      bool `yaml:"record"`
	Threads     int  `yaml:"threads"`
	InfoPaths   bool `yaml:"info_paths,omitempty"` // a Frame's info has the paths, whatever is observed

	kept []string // the keys that the client has set
}

// Keep makes a setting beat Rules even where it has its default.
func (o *options) Keep(key string) { o.kept = append(o.kept, key) }

// applyRules puts the settings of Rules in place of their name.
func (o *options) applyRules(w *layout.Warehouse) {
	if o.Rules.Validate() == nil {
		o.Episode = o.Rules.Apply(o.Episode, w, func(key string) bool { return slices.Contains(o.kept, key) })
		o.Rules = ""
	}
}

func readOptions(data []byte) (options, error) {
	o := options{Source: load.Source{Map: load.DefaultMap}, Config: env.DefaultConfig(), Orders: 1}
	o.Agents = notGiven
	if len(data) > maxOptionBytes {
		return o, bad.Input("the options have more than %d bytes", maxOptionBytes)
	}
	given := map[string]any{}
	if len(data) > 0 {
		if err := packed.Decode(data, &given); err != nil {
			return o, bad.Input("the options are not a msgpack map: %w", err)
		}
	}
	err := config.DecodeMap(given, &o)
	return o, err
}

// encode returns the options as a msgpack map. They pass through YAML, whose tags name the keys.
func (o options) encode() ([]byte, error) {
	text, err := config.Encode(o)
	if err != nil {
		return nil, err
	}
	var byKey map[string]any
	if err := yaml.Unmarshal(text, &byKey); err != nil {
		return nil, err
	}
	return msgpack.Marshal(byKey)
}

// unguided returns the environments' config without its guide, whose name they would take for a path.
func (o options) unguided() env.Config {
	config := o.Config
	config.Guide = ""
	return config
}

// frameBytes returns the size of one environment's part of a Frame.
func (o options) frameBytes() int {
	perRobot := 1 + max(o.PathLength, o.View().FeatureWidth())
	if o.InfoPaths {
		perRobot += o.PathLength
	}
	return 128 + 4*o.Agents*perRobot
}

// admit returns an error unless a batch of so many environments is valid, and within the limits.
func (l Limits) admit(o options, envs int) error {
	if envs < 1 {
		return bad.Input("a batch needs at least one environment")
	}
	return cmp.Or(
		o.Validate(),
		limit.Range("orders", o.Orders, 1, limit.Orders),
		limit.Range("threads", o.Threads, 0, limit.Threads),
		within("environments", envs, l.MaxEnvs, "max-envs"),
		within("agents", o.Agents, l.MaxAgents, "max-agents"),
		within("window", o.Window, l.MaxWindow, "max-window"),
		within("orders", o.Orders, l.MaxOrders, "max-orders"),
		l.fits("the orders of a step", 4*envs*o.Orders*o.Agents),
		l.fits("the observations of a step", 2*envs*o.frameBytes()+1024), // a Transition may hold two frames
	)
}

func (b *batch) create(ctx context.Context, c *bridgepb.Create) (*bridgepb.Reply_Spec, error) {
	envs := int(c.GetEnvs())
	o, err := readOptions(c.GetOptions())
	if err != nil {
		return nil, err
	}
	w, err := newWarehouse(o.Source, c, b.limits)
	if err != nil {
		return nil, err
	}
	if o.Agents == notGiven {
		o.Agents = load.Agents(w, env.DefaultEpisode().Agents)
	}
	o.applyRules(w)
	if err := b.limits.admit(o, envs); err != nil {
		return nil, err
	}
	o.Threads = min(parallel.Threads(o.Threads), runtime.GOMAXPROCS(0))
	b.options = o
	b.warehouse = w
	b.envs = envs
	b.guides = newGuideSet()
	if err := b.reserve(0); err != nil {
		return nil, err
	}
	guide, err := b.readGuide(ctx, firstGuide(o.Guide, c))
	if err != nil {
		return nil, err
	}
	pool, err := newPool(w, o, envs)
	if err != nil {
		return nil, err
	}
	if err := pool.SetGuide(guide); err != nil {
		return nil, err
	}
	b.options.Guide = b.guides.name(guide)
	b.pool = pool
	b.begun = make([]bool, envs)
	return b.spec()
}

func newPool(w *layout.Warehouse, o options, envs int) (*env.Pool, error) {
	pool, err := env.NewPool(w, o.unguided(), envs, o.Threads)
	if err != nil || !o.Record {
		return pool, err
	}
	for _, e := range pool.Envs {
		if err := e.Simulator().Record(); err != nil {
			return nil, err
		}
	}
	return pool, nil
}

// spec describes a new batch to its client.
func (b *batch) spec() (*bridgepb.Reply_Spec, error) {
	encoded, err := b.options.encode()
	if err != nil {
		return nil, err
	}
	observations := b.observations()
	return &bridgepb.Reply_Spec{Spec: &bridgepb.Spec{
		Options:     encoded,
		Map:         b.warehouse.Grid.Lines(),
		MaxMessage:  uint64(b.limits.MaxMessage) * mebibyte,
		Observation: &bridgepb.Array{Type: observations.Type, Shape: observations.Shape[1:]},
	}}, nil
}
