package env_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestRestoreRepeatsTheRestOfTheEpisode(t *testing.T) {
	for _, name := range []string{"symbotic", "sorting"} {
		w, config := must.Get(layout.Named(name)), small(80, 100)
		original, other := recorded(t, w, config, 1), recorded(t, w, config, 2)
		play(t, original, rhpp.Random(), 8)
		play(t, other, rhpp.Random(), 3)
		must.Pass(t, other.Restore(must.Get(original.Snapshot())))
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
	return recorded(t, must.Get(layout.Named("amazon-5x24")), small(4, 100), 3)
}

func TestVersion1SnapshotOpens(t *testing.T) {
	e := storedEnv(t)
	must.Pass(t, e.Restore(must.Get(os.ReadFile("testdata/v1.snapshot"))))
	if sim := e.Simulator(); sim.Time() != 20 || sim.Finished() == 0 || sim.Trace().Finished() != sim.Finished() {
		t.Errorf("time %d, %d tasks", sim.Time(), sim.Finished())
	}
	play(t, e, rhpp.Random(), 100)
	must.Pass(t, e.Simulator().Trace().Check())
}

func TestVersion2SnapshotOpensWithItsGuide(t *testing.T) {
	e := storedEnv(t)
	must.Pass(t, e.Restore(must.Get(os.ReadFile("testdata/v2.snapshot"))))
	// It was taken under a guide in which a wait costs 2, a move right 3, any other move 1 and a meeting 4.
	costs := e.Guide().Costs()
	if costs.Moves[30] != [5]float32{1, 3, 1, 1, 2} || costs.Meetings[30] != 4 || costs.Discount != 0.99 {
		t.Errorf("a cell costs %v and %v, discounted by %v", costs.Moves[30], costs.Meetings[30], costs.Discount)
	}
	play(t, e, rhpp.Random(), 100)
	must.Pass(t, e.Simulator().Trace().Check())
}

// altered returns a snapshot in which some bytes are replaced, with a checksum that matches.
func altered(snapshot []byte, old, replacement string) []byte {
	body := bytes.ReplaceAll(snapshot[:len(snapshot)-crc32.Size], []byte(old), []byte(replacement))
	return binary.BigEndian.AppendUint32(body, crc32.ChecksumIEEE(body))
}

func TestAGuideRaisesTheVersion(t *testing.T) {
	e := storedEnv(t)
	unguided := must.Get(e.Snapshot())
	must.Pass(t, e.Restore(must.Get(os.ReadFile("testdata/v2.snapshot"))))
	for version, data := range map[byte][]byte{1: unguided, 2: must.Get(e.Snapshot())} {
		hasGuide := bytes.Contains(data, []byte("guide"))
		if !bytes.Contains(data, append([]byte("version"), version)) || hasGuide != (version == 2) {
			t.Errorf("not a snapshot of version %d: %.40q", version, data)
		}
	}
}

func TestWrongSnapshotsAreRefused(t *testing.T) {
	e := storedEnv(t)
	good := must.Get(e.Snapshot())
	guided := must.Get(os.ReadFile("testdata/v2.snapshot"))
	larger := recorded(t, must.Get(layout.Named("amazon-5x24")), small(5, 100), 3)
	const three, minusThree = "\x00\x00\x40\x40", "\x00\x00\x40\xc0" // as float32
	for cause, data := range map[string][]byte{
		"costs -3":            altered(guided, three, minusThree),
		"size of the map":     altered(guided, "cells", "walls"),
		"it has version 9":    altered(guided, "version\x02", "version\x09"),
		"not a snapshot":      nil,
		"damaged":             good[:len(good)-1],
		"another map":         must.Get(recorded(t, must.Get(layout.Named("amazon")), small(4, 100), 3).Snapshot()),
		"has 5 robots, not 4": must.Get(larger.Snapshot()),
	} {
		err := e.Restore(data)
		if err == nil || !strings.Contains(err.Error(), cause) || !slices.Equal(must.Get(e.Snapshot()), good) {
			t.Errorf("got %v, want %q and no change", err, cause)
		}
	}
}

func FuzzRestore(f *testing.F) {
	for _, path := range []string{"testdata/v1.snapshot", "testdata/v2.snapshot"} {
		stored := must.Get(os.ReadFile(path))
		f.Add(stored[:len(stored)-crc32.Size])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		e := storedEnv(t)
		if e.Restore(binary.BigEndian.AppendUint32(slices.Clone(body), crc32.ChecksumIEEE(body))) == nil {
			play(t, e, rhpp.Random(), 3) // panics on an error
		}
	})
}
