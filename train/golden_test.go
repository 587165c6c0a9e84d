package train

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/testing/golden"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

// goldenConfigs returns a short training for each advantage with each input. The
// cells input goes with the paper's network and ratio, and the features with a mix of maps.
func goldenConfigs() map[string]Config {
	all := map[string]Config{}
	for _, advantage := range []string{advantageCritic, advantageBranch, advantageGroup, advantageLocal} {
		c := tiny(advantage)
		c.Agents, c.Heads, c.Layers = 30, 2, 2
		c.Gamma, c.Lambda, c.Entropy = 0.9, 0.8, 0.01

		features := c
		features.Mix = []Fleet{{Map: "amazon-5x24", Agents: 30}, {Map: "symbotic-16x7", Agents: 8}}
		all[advantage+" features"] = features

		cells := c
		cells.Input, cells.Neighbours, cells.Shortcut, cells.CellRate = policy.Cells, 0, false, 3
		if advantage != advantageLocal {
			cells.Ratio = ratioOrder
		}
		all[advantage+" cells"] = cells
	}
	return all
}

// fingerprint sums up all that a run folder holds, but for its times.
func fingerprint(dir string) string {
	digest := func(values ...any) []byte {
		sum := sha256.Sum256(fmt.Append(nil, values...))
		return sum[:6]
	}
	last := must.Get(policy.Load(filepath.Join(dir, runfolder.LastFile)))
	var critic []float32
	if last.Critic != nil {
		critic = last.Critic.Weights()
	}
	var metrics [][]string
	for _, line := range lines(dir, runfolder.MetricsFile) {
		metrics = append(metrics, slices.Delete(strings.Split(line, ","), 2, 4)) // seconds and SPS
	}
	return fmt.Sprintf("actor %x critic %x adam %x best %x metrics %x",
		digest(last.Actor.Weights()), digest(critic), digest(last.Training.Actor, last.Training.Critic),
		digest(weights(dir, runfolder.BestFile)), digest(metrics))
}

func TestGoldenWeights(t *testing.T) {
	golden.NeedExactKernels(t)
	for name, c := range goldenConfigs() {
		dir := t.TempDir()
		finish(t, must.Get(Start(dir, c, nil)))
		golden.Check(t, "weights", name, fingerprint(dir))
	}
}
