package train

import (
	"cmp"
	"context"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
	"github.com/rlrhpp/rlrhpp/train/internal/remote"
)

// A game is one whole episode of a run. It is plain data, so a remote worker can play it.
type game struct {
	Scenario int
	Steps    int
	Orders   int // K
	Seed     uint64

	// Either of these replaces the scenario's guide.
	HandRule  bool
	Candidate remote.Numbers[float32] // the weights of a guide model
}

// policyGame is how a policy is validated, and how the final report is played.
func (t *Trainer) policyGame(s scenario) game {
	return game{Scenario: s.index, Steps: t.config.Steps, Orders: t.config.ValidationOrders}
}

// guideGame is how a guide model is trained and validated.
func (t *Trainer) guideGame(s scenario) game {
	return game{Scenario: s.index, Steps: cmp.Or(s.GuideSteps, t.config.GuideSteps, t.config.Steps), Orders: 1}
}

// handRuleGame is guideGame with the hand rule in place of the model.
func (t *Trainer) handRuleGame(s scenario) game {
	g := t.guideGame(s)
	g.HandRule = true
	return g
}

// gamesOf returns one game of some kind for each scenario.
func (t *Trainer) gamesOf(kind func(scenario) game) (all []game) {
	for _, s := range t.scenarios {
		all = append(all, kind(s))
	}
	return all
}

// matchOf looks up or makes what a game names.
func (t *Trainer) matchOf(g game) (m match, err error) {
	s := t.scenarios[g.Scenario]
	m = t.policyMatch(s)
	m.episode.Steps, m.orders = g.Steps, g.Orders
	switch {
	case g.HandRule:
		m.guide = s.handRule
	case len(g.Candidate) > 0:
		m.guide, err = s.guideOf(g.Candidate)
	}
	return m, err
}

// playGames returns the tasks that are done in each game. A nil actor stands for random orders.
func (t *Trainer) playGames(ctx context.Context, games []game, actor *policy.Actor) ([]int, error) {
	if t.isSpread() {
		return t.playRemotely(ctx, games, actor)
	}
	orderers := make([]rhpp.Orderer, parallel.Threads(t.config.Threads))
	for w := range orderers {
		if actor == nil {
			orderers[w] = rhpp.Random()
		} else {
			orderers[w] = actor.NewWorker()
		}
	}
	tasks := make([]int, len(games))
	err := parallel.Try(len(games), len(orderers), func(w, i int) error {
		m, err := t.matchOf(games[i])
		if err != nil {
			return err
		}
		tasks[i], err = m.play(ctx, orderers[w], games[i].Seed)
		return err
	})
	return tasks, err
}
