package eval

import (
	"cmp"
	"math"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Resolve returns the spec that a run on a warehouse follows. That is s itself, unless it names Rules, or is valid
// and its solver chooses another, as auto does. The choice depends on neither the seed nor the machine.
func (s Spec) Resolve(w *layout.Warehouse) Spec {
	s = s.WithRules(w, nil)
	if choose := DescribeSolver(s.Solver).choose; choose != nil && s.Validate() == nil {
		return choose(w, s)
	}
	return s
}

// The thresholds of auto. docs/choosing.md gives the reasons.
const (
	// deadEndShare is the share of cells in dead ends from which a floor is planned as one of aisles.
	deadEndShare = 0.2
	// searchTime is about what a guided search takes among many robots. It turns a time limit into searches.
	searchTime = 10 * time.Microsecond
	// With fewer than fewSearches for each robot, promotion may not come to an end.
	fewSearches = 12
	// Without a limit, a fleet of up to hugeFleet gets so many searches for each robot. Those in aisles take longer.
	usualSearches      = 12
	usualAisleSearches = 5
	hugeFleet          = 2000
	// Below roomyCrowding, a search that has time does better under a weaker guide.
	roomyCrowding = 0.25
	roomyStrength = 0.55
	// From packedCrowding on, robots have to keep closely to the guide.
	packedCrowding = 0.6
	packedStrength = 3
	// With a plan at every step, the strength is so many times the crowding.
	rollingStrength = 2.4

	longWindow    = 30
	rollingWindow = 18
)

// choice is what auto makes of a run. Zero leaves a setting as it is.
type choice struct {
	solver   string
	guide    string
	window   env.Window
	strength float64
	searches int // for each robot, if the user has set no limit
}

// chooseAuto is the solver auto. It keeps each setting that the user has moved from its default.
func chooseAuto(w *layout.Warehouse, s Spec) Spec {
	c, usual := autoChoice(w.Grid, s), DefaultSpec()
	s.Solver = c.solver
	s.Guide = cmp.Or(s.Guide, c.guideThatFits(w.Grid, s.Agents))
	if s.guided() {
		s.GuideStrength = cmp.Or(s.GuideStrength, c.strength)
	}
	if s.Window == usual.Window && int(c.window) >= 2*s.Period {
		s.Window = c.window
	}
	if s.Orders == usual.Orders && c.solver != "epibt" {
		s.Orders = 1 // further orders gain less than neighbourhood search does in their time
	}
	if s.limit() == (mapf.Limit{}) {
		s.WorkLimit = c.searches * s.Agents
	}
	return s
}

func autoChoice(g *mapf.Grid, s Spec) choice {
	searches, limited := s.searchesPerRobot()
	huge, crowding := s.Agents > hugeFleet, guide.Crowding(g, s.Agents)
	// The backbone needs room to plan a whole window, and time for all robots. Only it keeps slack.
	beyondBackbone := huge || limited && searches < fewSearches || crowding >= jamCrowding(s.Turning)
	switch {
	case shareInDeadEnds(g) >= deadEndShare && !huge:
		return choice{solver: "rl", window: longWindow, searches: usualAisleSearches}
	case beyondBackbone && s.Robust == 0 && crowding >= packedCrowding:
		return choice{solver: "epibt", guide: guide.MethodFlow, strength: packedStrength}
	case beyondBackbone && s.Robust == 0:
		return choice{solver: "epibt", guide: guide.MethodFlow}
	case huge && !limited:
		return choice{solver: "rhpp"}
	case s.Period == 1 && s.Robust == 0:
		return rollingChoice(crowding)
	case crowding < roomyCrowding:
		return choice{solver: "rhpp", strength: roomyStrength, searches: usualSearches}
	}
	return choice{solver: "rhpp", searches: usualSearches}
}

// rollingChoice is for a plan at every step. The backbone then anneals one plan
// for many steps, which resolves most of the conflicts that a guide would drive round.
func rollingChoice(crowding float32) choice {
	inTenths := math.Round(10*rollingStrength*float64(crowding)) / 10
	strength := min(max(inTenths, 0.1), 1)
	return choice{
		solver: "rhpp", guide: guide.MethodFlow, window: rollingWindow, strength: strength, searches: usualSearches,
	}
}

// jamCrowding returns the crowding from which EPIBT beats the backbone, however long that may search.
func jamCrowding(turning bool) float32 {
	if turning {
		return 0.33
	}
	return 0.5
}

// guideThatFits returns the name of the chosen guide, usually learned, or none if its tables do not fit in memory.
func (c choice) guideThatFits(g *mapf.Grid, robots int) string {
	if robots > mapf.GuideCapacity(g) {
		return guide.None
	}
	return cmp.Or(c.guide, guide.MethodLearned)
}

// searchesPerRobot returns about how many searches the limit allows each robot, and whether there is a limit.
func (s Spec) searchesPerRobot() (searches float64, limited bool) {
	byWork, byTime := float64(s.WorkLimit), float64(s.TimeLimit)/float64(searchTime)
	searches = max(byWork, byTime)
	if byWork > 0 && byTime > 0 {
		searches = min(byWork, byTime)
	}
	return searches / float64(s.Agents), searches > 0
}

func shareInDeadEnds(g *mapf.Grid) float64 {
	inside, cells := 0, g.Cells()
	for _, c := range cells {
		if g.DeadEnds().Depth(c) > 0 {
			inside++
		}
	}
	return float64(inside) / float64(len(cells))
}
