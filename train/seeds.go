package train

import "github.com/rlrhpp/rlrhpp/internal/compute/seed"

// An episode's seed says what the episode may be used for:
//
//	from 0           evaluation: nothing is learned or chosen on these
//	from 1,000,000   validation, which chooses the best checkpoint
//	from 2^40        training
const (
	firstEvaluationSeed = 0
	firstValidationSeed = 1_000_000
	firstTrainingSeed   = 1 << 40
)

// The random streams of a run, each of which derives from its seed.
const (
	streamActor = iota
	streamCritic
	streamEpisodes
	streamOrders
	streamBatches
	streamGuideModel
	streamDirections
	streamPairs
)

// trainingSeed returns the seed of the training episode that some keys name in a run.
func trainingSeed(runSeed uint64, keys ...uint64) uint64 {
	mixed := seed.Mix(runSeed, append([]uint64{streamEpisodes}, keys...)...)
	return mixed | firstTrainingSeed // with that one bit set, it is at least as large
}
