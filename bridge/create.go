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
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/sweep"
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

	givenKeys `yaml:"-"`
}

// givenKeys are the options that the client has set.
type givenKeys struct{ keys []string }

// Keep makes a setting beat the option rules even where it has its default.
func (g *givenKeys) Keep(key string) { g.keys = append(g.keys, key) }

func (g *givenKeys) given(key string) bool { return slices.Contains(g.keys, key) }

// applyRules puts the settings of valid rules in place of their name.
func (g *givenKeys) applyRules(rules *env.Rules, episode *env.Episode, w *layout.Warehouse) {
	if rules.Validate() == nil {
		*episode = rules.Apply(*episode, w, g.given)
		*rules = ""
	}
}

func readOptions(data []byte) (options, error) {
	o := options{Source: load.Source{Map: load.DefaultMap}, Config: env.DefaultConfig(), Orders: 1}
	o.Agents = notGiven
	err := decodeOptions(data, &o)
	return o, err
}

// decodeOptions sets the fields of a struct from a msgpack map.
func decodeOptions(data []byte, target any) error {
	if len(data) > maxOptionBytes {
		return bad.Input("the options have more than %d bytes", maxOptionBytes)
	}
	given := map[string]any{}
	if len(data) > 0 {
		if err := packed.Decode(data, &given); err != nil {
			return bad.Input("the options are not a msgpack map: %w", err)
		}
	}
	return config.DecodeMap(given, target)
}

// encodeOptions returns a struct as a msgpack map. They pass through YAML, whose tags name the keys.
func encodeOptions(options any) ([]byte, error) {
	text, err := config.Encode(options)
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

// spec returns the options as the settings of a run.
func (o options) spec() eval.Spec {
	spec := eval.DefaultSpec()
	spec.Episode, spec.Options, spec.Orders = o.Episode, o.Options, o.Orders
	spec.Guide = o.Guide
	return spec
}

// frameBytes returns the size of one environment's part of a Frame.
func (o options) frameBytes() int {
	perRobot := 1 + max(o.PathLength, o.View().FeatureWidth())
	if o.InfoPaths {
		perRobot += o.PathLength
	}
	if o.Turning {
		perRobot++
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
		l.admitEpisode(o.Episode),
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
	o.applyRules(&o.Rules, &o.Episode, w)
	if err := b.limits.admit(o, envs); err != nil {
		return nil, err
	}
	o.Threads = usableThreads(o.Threads)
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
	pool, err := newPool(w, o, c)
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

// usableThreads returns the threads that a client gets for its option threads.
func usableThreads(asked int) int { return min(parallel.Threads(asked), runtime.GOMAXPROCS(0)) }

func newPool(w *layout.Warehouse, o options, c *bridgepb.Create) (*env.Pool, error) {
	pool, err := env.NewPool(w, o.unguided(), int(c.Envs), o.Threads)
	if err != nil {
		return nil, err
	}
	for _, e := range pool.Envs {
		if err := prepare(e.Simulator(), o.Record, c.Schedules); err != nil {
			return nil, err
		}
	}
	return pool, nil
}

// prepare makes a new simulator keep a trace, and leave the schedules to the client, if it is to.
func prepare(sim *env.Simulator, record, clientSchedules bool) error {
	if clientSchedules {
		if err := sim.SetScheduler(passive{}); err != nil {
			return err
		}
	}
	if record {
		return sim.Record()
	}
	return nil
}

// spec describes a new batch to its client.
func (b *batch) spec() (*bridgepb.Reply_Spec, error) {
	encoded, err := encodeOptions(b.options)
	if err != nil {
		return nil, err
	}
	observations := b.observations()
	return &bridgepb.Reply_Spec{Spec: &bridgepb.Spec{
		Options:     encoded,
		Map:         b.warehouse.Grid.Lines(),
		MaxMessage:  uint64(b.limits.MaxMessage) * mebibyte,
		Observation: &bridgepb.Array{Type: observations.Type, Shape: observations.Shape[1:]},
		Settings:    sweep.OutsideSettings(b.warehouse, b.options.spec()),
	}}, nil
}
