package policy

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
)

// A Checkpoint is a policy, and optionally what it takes to go on training it.
type Checkpoint struct {
	Actor    *Actor
	Critic   *Critic   // may be nil
	Training *Training // may be nil

	// Guide names the guide that the policy was trained under. It is "" for none.
	Guide string
	// guideWeights is a pointer so that checkpoints stay comparable.
	guideWeights *[]float32
}

// GuideWeights returns those of the guide's model, or nil if it had none. GuideModel reads them.
func (c *Checkpoint) GuideWeights() []float32 {
	if c.guideWeights == nil {
		return nil
	}
	return *c.guideWeights
}

// SetGuideWeights makes the checkpoint carry the weights of a guide model. It keeps the slice.
func (c *Checkpoint) SetGuideWeights(weights []float32) {
	c.guideWeights = nil
	if len(weights) > 0 {
		c.guideWeights = &weights
	}
}

// GuideModel returns the model that the checkpoint carries, or nil.
func (c *Checkpoint) GuideModel() (*guide.Model, error) {
	if len(c.GuideWeights()) == 0 {
		return nil, nil
	}
	return guide.NewModel(c.GuideWeights())
}

// Training is the state of a training run, apart from the weights.
type Training struct {
	Actor, Critic Adam
	// Every random stream of the run derives from Seed and Iteration.
	Iteration int
	Seed      uint64
	Config    string // YAML
	State     []byte // the trainer's own
}

// Adam is the optimiser's state for one network. The moments are laid out as
// the weights, or are both empty.
type Adam struct {
	Steps int
	M, V  []float32 // the first and second moment
}

// ActorOnly returns a checkpoint with just what running the policy needs: the actor and its guide.
func (c *Checkpoint) ActorOnly() *Checkpoint {
	return &Checkpoint{Actor: c.Actor, Guide: c.Guide, guideWeights: c.guideWeights}
}

// Save replaces the file at path. If it fails, the old file stays.
func (c *Checkpoint) Save(path string) error {
	data, err := c.Encode()
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, data)
}

// Load reads the checkpoint file at path. Its errors name the path.
func Load(path string) (*Checkpoint, error) {
	data, err := readFile(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = bad.Input("cannot read the checkpoint: %w", pathErr.Err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	c, err := Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c, nil
}

// readFile looks at the start and the size of a file before it reads the rest.
func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := bufio.NewReader(file)
	start, err := reader.Peek(len(magic))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !bytes.Equal(start, magic) {
		return start, nil // for Decode to name the fault
	}
	if info, err := file.Stat(); err == nil && info.Size() > maxFileSize {
		return nil, errOversized
	}
	return io.ReadAll(io.LimitReader(reader, maxFileSize+1))
}

// validate returns the reason why c could not be trained or run.
func (c *Checkpoint) validate() error {
	if c.Actor == nil {
		return errors.New("it has no actor")
	}
	if !finite(c.GuideWeights()) {
		return errors.New("its guide model has a weight that is not finite")
	}
	var t Training
	if c.Training != nil {
		t = *c.Training
	}
	if t.Iteration < 0 {
		return errors.New("its iteration is negative")
	}
	var criticWeights []float32
	if c.Critic != nil {
		criticWeights = c.Critic.weights
	}
	if err := t.Actor.validate("actor", c.Actor.weights); err != nil {
		return err
	}
	return t.Critic.validate("critic", criticWeights)
}

func (a Adam) validate(name string, weights []float32) error {
	momentsFit := len(a.M) == len(a.V) && (len(a.M) == 0 || len(a.M) == len(weights))
	switch {
	case !finite(weights):
		return fmt.Errorf("the %s has a weight that is not finite", name)
	case a.Steps < 0 || !momentsFit:
		return fmt.Errorf("the optimiser's state does not fit the %s", name)
	case !finite(a.M) || !finite(a.V):
		return fmt.Errorf("the optimiser's state for the %s is not finite", name)
	}
	return nil
}

func finite(x []float32) bool {
	for _, v := range x {
		if v-v != 0 { // as it is for NaN and the infinities alone
			return false
		}
	}
	return true
}
