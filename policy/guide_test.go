package policy

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy/internal/synthetic"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestACheckpointHasTheOldestVersionThatHoldsIt(t *testing.T) {
	reader := tiny
	reader.GuideFeatures = true
	convolutional := tiny
	convolutional.Temporal, convolutional.Convolution = true, true
	plain := trained(tiny).Actor
	for i, test := range []struct {
		checkpoint Checkpoint
		want       uint32
	}{
		{Checkpoint{Actor: plain}, 1},
		{Checkpoint{Actor: plain, Guide: "flow"}, 2},
		{Checkpoint{Actor: plain, guideWeights: &[]float32{1}}, 2},
		{Checkpoint{Actor: trained(reader).Actor}, 2},
		{Checkpoint{Actor: plain, Critic: trained(reader).Critic}, 2},
		{Checkpoint{Actor: trained(convolutional).Actor, Guide: "flow"}, 3},
		{Checkpoint{Actor: plain, Critic: trained(convolutional).Critic}, 3},
	} {
		data := must.Get(test.checkpoint.Encode())
		if got := binary.BigEndian.Uint32(data[len(magic)+1:]); got != test.want {
			t.Errorf("checkpoint %d has version %d, want %d", i, got, test.want)
		}
	}
}

func TestTheActorAloneKeepsItsGuideModel(t *testing.T) {
	c := trained(tiny)
	if must.Get(c.GuideModel()) != nil {
		t.Error("a checkpoint without a model gives one")
	}
	c.Guide = guide.MethodLearned
	c.SetGuideWeights(guide.UntrainedModel(1).Weights())
	read := must.Get(Decode(must.Get(c.ActorOnly().Encode())))
	if read.Guide != c.Guide || !slices.Equal(must.Get(read.GuideModel()).Weights(), c.GuideWeights()) {
		t.Errorf("it comes back with guide %q and another model", read.Guide)
	}
}

func TestAPolicyReadsGuideFeaturesOnlyIfItWasMadeTo(t *testing.T) {
	rng := seed.New(1).Rand
	plain := synthetic.Observation(rng, 5, 3, testRows, testCols)
	guided := *plain
	guided.GuideFeatures, guided.Values = true, nil
	for row := range slices.Chunk(plain.Values, plain.FeatureWidth()) {
		added := synthetic.Floats(rng, rhpp.GuideFeatures)
		guided.Values = slices.Concat(guided.Values, row[:rhpp.RobotFeatures], added, row[rhpp.RobotFeatures:])
	}
	orders := synthetic.Orders(rng, 1, 5)
	a := architectures["features"]
	score := func(obs *rhpp.Observation) ([]float32, error) {
		actor, _ := opinionated(a)
		logProb := make([]float32, 5)
		return logProb, actor.NewWorker().Score(obs, orders, logProb, nil)
	}
	if !slices.Equal(must.Get(score(plain)), must.Get(score(&guided))) {
		t.Error("they change the scores of a policy without them")
	}

	a.GuideFeatures = true
	before := must.Get(score(&guided))
	guided.Values[guided.RobotWidth()-1]++
	if slices.Equal(before, must.Get(score(&guided))) {
		t.Error("the last of them does not reach the scores")
	}
	_, err := score(plain)
	wantBadInput(t, err, "guide_features")
}
