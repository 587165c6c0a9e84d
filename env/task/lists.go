package task

import "github.com/rlrhpp/rlrhpp/mapf"

// Lists gives each robot its own list of goals.
type Lists struct {
	Goals  [][]mapf.Cell // for each robot; one without a list has no goals
	Repeat bool          // start again at the end of a list
}

// Next implements Assigner.
func (l *Lists) Next(r *Request) (mapf.Cell, bool) {
	if r.Robot >= len(l.Goals) {
		return mapf.NoCell, false
	}
	goals := l.Goals[r.Robot]
	if len(goals) == 0 || r.Issued >= len(goals) && !l.Repeat {
		return mapf.NoCell, false
	}
	return goals[r.Issued%len(goals)], true
}
