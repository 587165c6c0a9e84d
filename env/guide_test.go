package env_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func randomGuide(w *layout.Warehouse, seed uint64) *mapf.Guide {
	return testmap.RandomGuide(rand.New(rand.NewPCG(seed, 0)), w.Grid)
}

func TestAGuideActsAtOnceAndStaysThroughAReset(t *testing.T) {
	w := must(layout.Named("symbotic"))
	guide := randomGuide(w, 1)
	alone := must(env.New(w, small(30, 40)))
	check(t, alone.SetGuide(guide))
	check(t, alone.Reset(1))

	pool := must(env.NewPool(w, small(30, 40), 2, 2))
	check(t, pool.Reset([]uint64{1, 1}))
	unguided := slices.Clone(pool.Paths)
	check(t, pool.SetGuide(guide))
	if slices.Equal(pool.Paths, unguided) {
		t.Error("the observed paths ignore the guide")
	}
	want := play(t, alone, rhpp.Random(), 8)
	for i, e := range pool.Envs {
		if got := play(t, e, rhpp.Random(), 8); !reflect.DeepEqual(got, want) {
			t.Errorf("environment %d: got %v, want %v", i, got, want)
		}
	}
	if err := pool.SetGuide(randomGuide(must(layout.Named("amazon")), 1)); err == nil || pool.Envs[0].Guide() != guide {
		t.Errorf("a guide of another map gave the error %v", err)
	}
}
