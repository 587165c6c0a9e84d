package env_test

import (
	"encoding/binary"
	"hash/crc32"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestRestoreRepeatsTheRestOfTheEpisode(t *testing.T) {
	for _, name := range []string{"symbotic", "sorting"} {
		w, config := must(layout.Named(name)), small(80, 100)
		original, other := recorded(t, w, config, 1), recorded(t, w, config, 2)
		play(t, original, rhpp.Random(), 8)
		play(t, other, rhpp.Random(), 3)
		check(t, other.Restore(must(original.Snapshot())))
		if !reflect.DeepEqual(other.Observation(), original.Observation()) {
			t.Errorf("%s: the observations differ", name)
		}
		if !slices.Equal(play(t, original, rhpp.Random(), 100), play(t, other, rhpp.Random(), 100)) ||
			!reflect.DeepEqual(original.Simulator().Trace(), other.Simulator().Trace()) {
			t.Errorf("%s: the episodes part", name)
		}
	}
}

// storedEnv is the kind of environment from which testdata/v1.snapshot was taken.
func storedEnv(t *testing.T) *env.Env {
	return recorded(t, must(layout.Named("amazon-5x24")), small(4, 100), 3)
}

func TestVersion1SnapshotOpens(t *testing.T) {
	e := storedEnv(t)
	check(t, e.Restore(must(os.ReadFile("testdata/v1.snapshot"))))
	if sim := e.Simulator(); sim.Time() != 20 || sim.Finished() == 0 || sim.Trace().Finished() != sim.Finished() {
		t.Errorf("time %d, %d tasks", sim.Time(), sim.Finished())
	}
	play(t, e, rhpp.Random(), 100)
	check(t, e.Simulator().Trace().Check())
}

func TestWrongSnapshotsAreRefused(t *testing.T) {
	e := storedEnv(t)
	good := must(e.Snapshot())
	for cause, data := range map[string][]byte{
		"not a snapshot":      nil,
		"damaged":             good[:len(good)-1],
		"another map":         must(recorded(t, must(layout.Named("amazon")), small(4, 100), 3).Snapshot()),
		"has 5 robots, not 4": must(recorded(t, must(layout.Named("amazon-5x24")), small(5, 100), 3).Snapshot()),
	} {
		err := e.Restore(data)
		if err == nil || !strings.Contains(err.Error(), cause) || !slices.Equal(must(e.Snapshot()), good) {
			t.Errorf("got %v, want %q and no change", err, cause)
		}
	}
}

func FuzzRestore(f *testing.F) {
	stored := must(os.ReadFile("testdata/v1.snapshot"))
	f.Add(stored[:len(stored)-crc32.Size])
	f.Fuzz(func(t *testing.T, body []byte) {
		e := storedEnv(t)
		if e.Restore(binary.BigEndian.AppendUint32(slices.Clone(body), crc32.ChecksumIEEE(body))) == nil {
			play(t, e, rhpp.Random(), 3) // panics on an error
		}
	})
}
