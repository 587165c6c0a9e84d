package env_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func randomGuide(w *layout.Warehouse, seed uint64) *mapf.Guide {
	return testmap.RandomGuide(rand.New(rand.NewPCG(seed, 0)), w.Grid)
}

func TestAGuideActsAtOnceAndStaysThroughAReset(t *testing.T) {
	w := must.Get(layout.Named("symbotic"))
	guide := randomGuide(w, 1)
	alone := must.Get(env.New(w, small(30, 40)))
	must.Pass(t, alone.SetGuide(guide))
	must.Pass(t, alone.Reset(1))

	pool := must.Get(env.NewPool(w, small(30, 40), 2, 2))
	must.Pass(t, pool.Reset([]uint64{1, 1}))
	unguided := slices.Clone(pool.Paths)
	must.Pass(t, pool.SetGuide(guide))
	if slices.Equal(pool.Paths, unguided) {
		t.Error("the observed paths ignore the guide")
	}
	want := play(t, alone, rhpp.Random(), 8)
	for i, e := range pool.Envs {
		if got := play(t, e, rhpp.Random(), 8); !reflect.DeepEqual(got, want) {
			t.Errorf("environment %d: got %v, want %v", i, got, want)
		}
	}
	foreign := randomGuide(must.Get(layout.Named("amazon")), 1)
	if err := pool.SetGuide(foreign); err == nil || pool.Envs[0].Guide() != guide {
		t.Errorf("a guide of another map gave the error %v", err)
	}
}

func TestAConfigNamesAGuideThatAPoolShares(t *testing.T) {
	w, config := must.Get(layout.Named("amazon-5x24")), small(4, 20)
	config.Guide = "lanes"
	pool := must.Get(env.NewPool(w, config, 2, 1))
	if pool.Envs[0].Guide() != pool.Envs[1].Guide() {
		t.Error("each environment has a guide of its own")
	}
	for _, e := range []*env.Env{pool.Envs[0], must.Get(env.New(w, config))} {
		if !reflect.DeepEqual(e.Guide().Costs(), guide.Lanes(w.Grid, 4)) {
			t.Error("the costs are not those of lanes")
		}
	}
	config.Guide = "lines"
	if _, err := env.New(w, config); !bad.IsInput(err) {
		t.Errorf("got %v", err)
	}
}

func TestASnapshotKeepsTheGuide(t *testing.T) {
	w, config := must.Get(layout.Named("symbotic")), small(30, 60)
	original, other := recorded(t, w, config, 1), recorded(t, w, config, 2)
	unguided, first := must.Get(original.Snapshot()), randomGuide(w, 1)
	must.Pass(t, original.SetGuide(first))
	if !slices.Equal(must.Get(original.SnapshotWithoutGuide()), unguided) {
		t.Error("a snapshot without the guide differs from that of an unguided environment")
	}
	play(t, original, rhpp.Random(), 4)
	whole, bare := must.Get(original.Snapshot()), must.Get(original.SnapshotWithoutGuide())
	want := play(t, original, rhpp.Random(), 100)
	repeats := func(how string, e *env.Env, err error) {
		t.Helper()
		must.Pass(t, err)
		if !slices.Equal(play(t, e, rhpp.Random(), 100), want) {
			t.Errorf("%s: the episodes part", how)
		}
	}

	must.Pass(t, other.SetGuide(randomGuide(w, 2)))
	repeats("in place of another guide", other, other.Restore(whole))
	repeats("under the same guide", original, original.Restore(whole))
	repeats("without the guide", original, original.RestoreKeepingGuide(bare))
	repeats("sharing the guide", other, other.RestoreSharing(whole, []*mapf.Guide{nil, randomGuide(w, 2), first}))
	if original.Guide() != first || other.Guide() != first {
		t.Error("a guide that was at hand was made again")
	}
	must.Pass(t, original.Restore(bare))
	if original.Guide() != nil {
		t.Error("a snapshot without a guide left one")
	}
}
