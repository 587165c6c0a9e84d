package policy

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy/internal/synthetic"
)

func TestOneConvolutionalWorkerServesMapsOfAnySize(t *testing.T) {
	a := architectures["convolution"]
	_, critic := opinionated(a)
	shared := critic.NewWorker()
	for _, size := range [][2]int{{2, 3}, {9, 11}, {11, 9}, {1, 1}, {2, 3}} {
		obs := synthetic.Observation(seed.New(1).Rand, 5, a.PathLength, size[0], size[1])
		if got, want := must.Get(shared.Value(obs)), must.Get(critic.NewWorker().Value(obs)); got != want {
			t.Errorf("on a map of size %v the value is %g, but a new worker gives %g", size, got, want)
		}
	}
}

func TestAConvolutionRefusesWhatItCannotDo(t *testing.T) {
	a := architectures["convolution"]
	wantBadInput(t, a.CheckMap(4096, 4096), "too large for a convolution")

	_, critic := opinionated(a)
	obs := observe(a, 3)
	obs.Paths[1] = testRows * testCols
	_, err := critic.NewWorker().Value(obs)
	wantBadInput(t, err, "not on its")

	a.Spatial = true
	wantBadInput(t, a.Validate(), "spatial must be false")
}
