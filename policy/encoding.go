package policy

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// A checkpoint file is one msgpack array: the string "rlrhpp checkpoint", the
// version, the CRC-32 of all the bytes after it, and a storedCheckpoint.
// Its first two bytes say "an array of 4" and "a string of 17".
var magic = []byte("\x94\xb1rlrhpp checkpoint")

const (
	version     = 3       // the newest; 2 added what concerns guides, and 3 the convolution
	maxFileSize = 1 << 30 // above what the largest architecture needs
)

var (
	errOversized = bad.Input("the checkpoint is larger than 1 GiB, which no policy is")
	errDamaged   = bad.Input("the checkpoint is damaged or cut short")
)

type storedCheckpoint struct {
	Actor    *storedNetwork  `msgpack:"actor"`
	Critic   *storedNetwork  `msgpack:"critic,omitempty"`
	Training *storedTraining `msgpack:"training,omitempty"`

	// From version 2.
	Guide        string `msgpack:"guide,omitempty"`
	GuideWeights blob   `msgpack:"guide_weights,omitempty"`
}

// oldestVersion returns the first version that can hold the checkpoint, so that older releases read all they can.
func (c *Checkpoint) oldestVersion() uint32 {
	actor := c.Actor.architecture
	var critic Architecture
	if c.Critic != nil {
		critic = c.Critic.architecture
	}
	switch {
	case actor.Convolution, critic.Convolution, actor.TurningFeatures, critic.TurningFeatures:
		return 3
	case actor.GuideFeatures, critic.GuideFeatures, c.Guide != "", len(c.GuideWeights()) > 0:
		return 2
	}
	return 1
}

type storedNetwork struct {
	Architecture Architecture `msgpack:"architecture"`
	Weights      blob         `msgpack:"weights"`
}

type storedTraining struct {
	Actor     storedAdam `msgpack:"actor_adam"`
	Critic    storedAdam `msgpack:"critic_adam"`
	Iteration int        `msgpack:"iteration"`
	Seed      uint64     `msgpack:"seed"`
	Config    string     `msgpack:"config"`
	State     blob       `msgpack:"state"`
}

type storedAdam struct {
	Steps int  `msgpack:"steps"`
	M     blob `msgpack:"m"`
	V     blob `msgpack:"v"`
}

// Encode returns the content of a checkpoint file. It refuses numbers that are
// not finite, so that a good file is never replaced by one that cannot be read.
func (c *Checkpoint) Encode() ([]byte, error) {
	if err := c.validate(); err != nil {
		return nil, fmt.Errorf("cannot store the checkpoint: %w", err)
	}
	s := storedCheckpoint{
		Actor:        &storedNetwork{c.Actor.architecture, packFloats(c.Actor.weights)},
		Guide:        c.Guide,
		GuideWeights: packFloats(c.GuideWeights()),
	}
	if c.Critic != nil {
		s.Critic = &storedNetwork{c.Critic.architecture, packFloats(c.Critic.weights)}
	}
	if t := c.Training; t != nil {
		s.Training = &storedTraining{
			Actor: t.Actor.stored(), Critic: t.Critic.stored(),
			Iteration: t.Iteration, Seed: t.Seed, Config: t.Config, State: t.State,
		}
	}
	body, err := msgpack.Marshal(s)
	if err != nil {
		return nil, err
	}
	data := seal(c.oldestVersion(), body)
	if len(data) > maxFileSize {
		return nil, errOversized
	}
	return data, nil
}

// seal puts the header before a body.
func seal(version uint32, body []byte) []byte {
	data := bytes.Clone(magic)
	for _, number := range []uint32{version, crc32.ChecksumIEEE(body)} {
		data = binary.BigEndian.AppendUint32(append(data, msgpcode.Uint32), number)
	}
	return append(data, body...)
}

// Decode reads the content of a checkpoint file. It allocates memory only in
// proportion to the data, whatever sizes that claims to hold.
func Decode(data []byte) (*Checkpoint, error) {
	fileVersion, body, err := unseal(data)
	if err != nil {
		return nil, err
	}
	reader := bytes.NewReader(body)
	decoder := msgpack.NewDecoder(reader)
	decoder.DisallowUnknownFields(true) // skipping one would recurse without limit
	var stored storedCheckpoint
	if err := decoder.Decode(&stored); err != nil || reader.Len() > 0 {
		return nil, bad.Input("the checkpoint's content is not that of version %d", fileVersion)
	}
	c, err := stored.checkpoint()
	if err != nil {
		return nil, bad.Input("the checkpoint is unusable: %w", err)
	}
	return c, nil
}

// unseal checks the header of a file, and returns its version and the body that follows.
func unseal(data []byte) (fileVersion uint64, body []byte, err error) {
	rest, ok := bytes.CutPrefix(data, magic)
	switch {
	case len(data) == 0:
		return 0, nil, bad.Input("the checkpoint is empty")
	case !ok && bytes.HasPrefix(magic, data):
		return 0, nil, errDamaged
	case !ok:
		return 0, nil, bad.Input("not an rlrhpp checkpoint")
	case len(data) > maxFileSize:
		return 0, nil, errOversized
	}
	reader := bytes.NewReader(rest)
	var checksum uint64
	err = msgpack.NewDecoder(reader).DecodeMulti(&fileVersion, &checksum)
	if err != nil || fileVersion == 0 {
		return 0, nil, errDamaged
	}
	if fileVersion > version {
		const format = "the checkpoint has version %d, and this rlrhpp reads up to %d: upgrade it"
		return 0, nil, bad.Input(format, fileVersion, version)
	}
	body = rest[len(rest)-reader.Len():]
	if checksum != uint64(crc32.ChecksumIEEE(body)) {
		return 0, nil, errDamaged
	}
	return fileVersion, body, nil
}

func (s *storedCheckpoint) checkpoint() (*Checkpoint, error) {
	c := &Checkpoint{Guide: s.Guide}
	c.SetGuideWeights(s.GuideWeights.floats())
	if n := s.Actor; n != nil {
		if err := n.check("actor", func(a Architecture) int { return newActorNetwork(a).Size() }); err != nil {
			return nil, err
		}
		c.Actor = &Actor{n.Architecture, n.Weights.floats()}
	}
	if n := s.Critic; n != nil {
		if err := n.check("critic", func(a Architecture) int { return newCriticNetwork(a).Size() }); err != nil {
			return nil, err
		}
		c.Critic = &Critic{n.Architecture, n.Weights.floats()}
	}
	if t := s.Training; t != nil {
		c.Training = &Training{
			Actor: t.Actor.adam(), Critic: t.Critic.adam(),
			Iteration: t.Iteration, Seed: t.Seed, Config: t.Config, State: t.State,
		}
	}
	return c, c.validate()
}

// check makes sure that the architecture is sound, and that the weights fit it.
func (n *storedNetwork) check(name string, size func(Architecture) int) error {
	if a := n.Architecture; a.RobotFeatures > a.mostRobotFeatures() || a.StepFeatures > rhpp.StepFeatures {
		return fmt.Errorf("the %s reads features that this rlrhpp lacks: upgrade it", name)
	}
	a, err := n.Architecture.complete()
	switch {
	case err != nil:
		return err
	case a != n.Architecture:
		return fmt.Errorf("the %s's architecture does not fit its input", name)
	case len(n.Weights) != 4*size(a):
		return fmt.Errorf("the %s's weights do not fit its architecture", name)
	}
	return nil
}

func (a Adam) stored() storedAdam {
	return storedAdam{Steps: a.Steps, M: packFloats(a.M), V: packFloats(a.V)}
}

func (s storedAdam) adam() Adam { return Adam{Steps: s.Steps, M: s.M.floats(), V: s.V.floats()} }
