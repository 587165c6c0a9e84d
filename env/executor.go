package env

import "github.com/rlrhpp/rlrhpp/mapf"

// executor plays a legal plan while robots run late. It keeps the order in which they were to pass each cell
// (Ma, Kumar and Koenig, 2017): a robot enters one only when the robot before it has left, or leaves in that step.
//
// So no two robots meet. Nor do they lock up: a step waits only for steps that were planned no later,
// so those who are furthest behind can all go on as soon as none of them is delayed.
type executor struct {
	planned        []mapf.Path
	plannedFacings [][]mapf.Direction // nil without turning
	// waitsFor holds, for each robot and each of its planned steps, the step that clears the way.
	waitsFor [][]plannedStep
	lastExit []plannedStep // for each cell; all zero between calls

	delayed  []bool // for each robot, in the next step
	progress []int  // the planned steps that it has taken
	decided  []bool
	goesOn   []bool

	paths   []mapf.Path
	facings [][]mapf.Direction
}

// plannedStep is the step of a robot that was to end at a time. At time 0 it is none, and counts as taken.
type plannedStep struct{ robot, time int32 }

func newExecutor(g *mapf.Grid, robots int) *executor {
	return &executor{
		waitsFor: make([][]plannedStep, robots),
		lastExit: make([]plannedStep, g.Size()),
		delayed:  make([]bool, robots),
		progress: make([]int, robots),
		decided:  make([]bool, robots),
		goesOn:   make([]bool, robots),
		paths:    make([]mapf.Path, robots),
	}
}

// begin takes up the first steps of a plan.
func (e *executor) begin(paths []mapf.Path, facings [][]mapf.Direction, steps int) {
	e.planned, e.plannedFacings = paths, facings
	if facings != nil && e.facings == nil {
		e.facings = make([][]mapf.Direction, len(paths))
	}
	clear(e.progress)
	for i := range paths {
		e.waitsFor[i], e.paths[i] = e.waitsFor[i][:0], e.paths[i][:0]
		if facings != nil {
			e.facings[i] = e.facings[i][:0]
		}
		e.note(i)
	}
	e.findOrder(steps)
}

// findOrder fills waitsFor.
func (e *executor) findOrder(steps int) {
	for t := 1; t <= steps; t++ {
		for i, path := range e.planned {
			if from := mapf.At(path, t-1); from != mapf.At(path, t) {
				e.lastExit[from] = plannedStep{robot: int32(i), time: int32(t)}
			}
		}
		for i, path := range e.planned {
			e.waitsFor[i] = append(e.waitsFor[i], e.lastExit[mapf.At(path, t)])
		}
	}
	for _, path := range e.planned {
		for t := range steps {
			e.lastExit[mapf.At(path, t)] = plannedStep{}
		}
	}
}

// step lets each robot that can take its next planned step. The others stand still.
func (e *executor) step() {
	clear(e.decided)
	for i := range e.planned {
		e.canGoOn(i)
	}
	for i := range e.planned {
		if e.goesOn[i] {
			e.progress[i]++
		}
		e.note(i)
	}
}

func (e *executor) canGoOn(i int) bool {
	if e.decided[i] {
		return e.goesOn[i]
	}
	e.decided[i] = true
	if e.delayed[i] {
		e.goesOn[i] = e.rests(i) // a planned wait passes all the same
		return e.goesOn[i]
	}
	// If the question comes back to this robot, it is in a cycle of which none is delayed, and all move at once.
	e.goesOn[i] = true
	before := e.waitsFor[i][e.progress[i]]
	missing := int(before.time) - e.progress[before.robot]
	e.goesOn[i] = missing <= 0 || missing == 1 && e.canGoOn(int(before.robot))
	return e.goesOn[i]
}

// rests reports whether robot i neither moves nor turns in its next planned step.
func (e *executor) rests(i int) bool {
	t := e.progress[i]
	if e.plannedFacings != nil && mapf.FacingAt(e.plannedFacings[i], t) != mapf.FacingAt(e.plannedFacings[i], t+1) {
		return false
	}
	return mapf.At(e.planned[i], t) == mapf.At(e.planned[i], t+1)
}

// note adds the place of robot i to its path.
func (e *executor) note(i int) {
	e.paths[i] = append(e.paths[i], mapf.At(e.planned[i], e.progress[i]))
	if e.plannedFacings != nil {
		e.facings[i] = append(e.facings[i], mapf.FacingAt(e.plannedFacings[i], e.progress[i]))
	}
}
