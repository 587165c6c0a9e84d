package policy

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"testing"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy/internal/synthetic"
)

const headerLength = 29

// trained returns a checkpoint with every part.
func trained(a Architecture) *Checkpoint {
	actor, critic := opinionated(a)
	rng := seed.New(10).Rand
	adam := func(steps int, weights []float32) Adam {
		return Adam{steps, synthetic.Floats(rng, len(weights)), synthetic.Floats(rng, len(weights))}
	}
	c := &Checkpoint{Actor: actor, Critic: critic, Training: &Training{
		Actor: adam(12, actor.Weights()), Critic: adam(34, critic.Weights()),
		Iteration: 56, Seed: math.MaxUint64 - 1, Config: "agents: 80\n", State: []byte{0, 255},
	}}
	if a.GuideFeatures {
		c.Guide = "learned"
		c.SetGuideWeights([]float32{0.5, -1, 2})
	}
	return c
}

var tiny = Architecture{Input: Features, PathLength: 1, Dim: 2, Heads: 1, Layers: 1, RobotFeatures: 1, StepFeatures: 1}

func TestCheckpointSurvivesAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "last.ckpt")
	for name, a := range architectures {
		full := trained(a)
		for i, want := range []*Checkpoint{full, full.ActorOnly(), {Actor: full.Actor, Training: &Training{}}} {
			must.Do(want.Save(path))
			if got := must.Get(Load(path)); !reflect.DeepEqual(got, want) {
				t.Errorf("%s: checkpoint %d comes back changed", name, i)
			}
		}
	}
}

func TestUnusableCheckpointLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "last.ckpt")
	must.Do(trained(tiny).Save(path))
	for name, spoil := range map[string]func(*Checkpoint){
		"no actor":       func(c *Checkpoint) { c.Actor = nil },
		"NaN weight":     func(c *Checkpoint) { c.Critic.Weights()[0] = float32(math.NaN()) },
		"NaN in a guide": func(c *Checkpoint) { c.SetGuideWeights([]float32{float32(math.NaN())}) },
		"Inf moment":     func(c *Checkpoint) { c.Training.Actor.V[0] = float32(math.Inf(1)) },
		"short moment":   func(c *Checkpoint) { c.Training.Actor.M = c.Training.Actor.M[1:] },
	} {
		c := trained(tiny)
		spoil(c)
		if err := c.Save(path); err == nil || !reflect.DeepEqual(must.Get(Load(path)), trained(tiny)) {
			t.Errorf("%s: got error %v, or the file changed", name, err)
		}
	}
}

func TestEveryCutAndEveryChangedByteIsNoticed(t *testing.T) {
	data := must.Get(trained(tiny).Encode())
	for i := range data {
		if _, err := Decode(data[:i]); !bad.IsInput(err) {
			t.Fatalf("the first %d bytes give %v", i, err)
		}
		data[i] ^= 0x10
		if _, err := Decode(data); !bad.IsInput(err) {
			t.Fatalf("a change to byte %d gives %v", i, err)
		}
		data[i] ^= 0x10
	}
}

// claiming returns a file with a true checksum, whose actor has the given architecture and no weights.
func claiming(a Architecture) []byte {
	return seal(version, must.Get(msgpack.Marshal(storedCheckpoint{Actor: &storedNetwork{Architecture: a}})))
}

func TestBadFilesAreNamedWithoutBigAllocations(t *testing.T) {
	good := must.Get(trained(tiny).Encode())
	largest := Architecture{
		Input: Cells, PathLength: 256, Dim: 256, Heads: 8, Layers: 12, Temporal: true, Rows: 256, Cols: 256,
	}
	future := tiny
	future.RobotFeatures = 10000
	for _, c := range []struct {
		want string
		data []byte
	}{
		{"is empty", nil},
		{"not an rlrhpp checkpoint", []byte("PK\x03\x04archive/data.pkl")},
		{"cut short", good[:5]},
		{"cut short", good[:len(good)/2]},
		{"version 4, and this rlrhpp reads up to 3", seal(4, good[headerLength:])},
		{"no actor", seal(version, []byte("\x80"))},
		{"not that of version 1", seal(1, []byte("\x81\xa5actor\x81\xa7weights\xc6\x7f\xff\xff\xff"))},
		{"not that of version 1", seal(1, []byte("\x81\xa8training\x81\xa6config\xdb\x7f\xff\xff\xff"))},
		{"not that of version 1", seal(1, append([]byte("\x81\xa1x"), bytes.Repeat([]byte{0x91}, 1<<16)...))},
		{"weights do not fit", claiming(largest)},
		{"features that this rlrhpp lacks", claiming(future)},
		{"input must be", claiming(Architecture{})},
	} {
		path := filepath.Join(t.TempDir(), "bad.ckpt")
		must.Do(os.WriteFile(path, c.data, 0o644))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Load(path)
		runtime.ReadMemStats(&after)
		wantBadInput(t, err, c.want)
		wantBadInput(t, err, path)
		if used := after.TotalAlloc - before.TotalAlloc; used > 8<<20 {
			t.Errorf("%s: %d bytes were allocated", c.want, used)
		}
	}
}

func TestLoadRefusesWhatItShouldNotRead(t *testing.T) {
	dir := t.TempDir()
	huge := filepath.Join(dir, "huge.ckpt")
	must.Do(os.WriteFile(huge, magic, 0o644))
	must.Do(os.Truncate(huge, maxFileSize+1))
	for path, want := range map[string]string{
		huge: "larger than 1 GiB", dir: "cannot read", filepath.Join(dir, "absent"): "cannot read",
	} {
		_, err := Load(path)
		wantBadInput(t, err, want)
	}
}

// FuzzDecode also seals its input, as a mutation would never get past the checksum.
func FuzzDecode(f *testing.F) {
	for _, c := range []*Checkpoint{trained(tiny), trained(tiny).ActorOnly()} {
		data := must.Get(c.Encode())
		f.Add(data)
		f.Add(data[headerLength:])
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		for _, data := range [][]byte{input, seal(version, input)} {
			c, err := Decode(data)
			if err != nil {
				wantBadInput(t, err, "checkpoint")
				continue
			}
			if again := must.Get(Decode(must.Get(c.Encode()))); !reflect.DeepEqual(again, c) {
				t.Error("the checkpoint changes when it is stored again")
			}
		}
	})
}
