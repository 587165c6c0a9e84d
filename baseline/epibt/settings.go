package epibt

// settings are the numbers that suit a run. They were tuned on random tasks, on floors from 12% to 98% full.
type settings struct {
	length   int // the steps of an operation
	crowded  bool
	patience float64 // the age at which a robot ranks as if it were on its goal
	cycle    int     // the steps of a stall after which a robot that has sunk in rank is back
	spread   float64 // how steeply the weights fall with the rank, from 0 to 1
	playing  float64 // the share of the robots that are not benched
}

const (
	// From crowded on, the last robots in rank do better to keep out of the way than to push towards their goals.
	crowded = 0.6
	// From packed on, hardly any long operation crosses just one robot.
	packed = 0.92
	// From ampleSearches for each robot and step, longer operations are worth their greater number.
	ampleSearches = 150
)

// settingsFor returns those for the share of the free cells that robots take, and the searches for each robot and step.
func settingsFor(crowding, searches float64, turning bool) settings {
	s := settings{patience: 800, cycle: 100, spread: 0.5, playing: 1}
	if crowding >= crowded {
		s = settings{crowded: true, patience: 4000, cycle: 400, spread: 1, playing: 0.75}
	}
	switch {
	case !turning:
		s.length = 2
	case crowding >= packed:
		s.length = 3 // a half turn and a move
	default:
		s.length = 4
	}
	if searches >= ampleSearches && !s.crowded {
		s.length++
	}
	return s
}
