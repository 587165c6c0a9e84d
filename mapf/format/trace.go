package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// WriteTrace writes a trace as JSON.
func WriteTrace(w io.Writer, t *mapf.Trace) error {
	rest := *t
	rest.Paths = []mapf.Path{}
	return writeJSON(w, &rest, longList{"paths", len(t.Paths), func(robot int) any { return t.Paths[robot] }})
}

// ReadTrace reads a trace whose version, map and size are in order. Whether its
// robots keep the rules is for [mapf.Trace.Check] to say.
func ReadTrace(path string) (*mapf.Trace, error) {
	f, err := text.Read(path, limit.TraceBytes)
	if err != nil {
		return nil, err
	}
	return parseTrace(f)
}

// ParseTrace is ReadTrace for the bytes of a file. The name is for messages.
func ParseTrace(name string, data []byte) (*mapf.Trace, error) {
	f, err := text.Decode(name, data, limit.TraceBytes)
	if err != nil {
		return nil, err
	}
	return parseTrace(f)
}

func parseTrace(f text.File) (*mapf.Trace, error) {
	// A first pass looks at the version and the sizes, and keeps nothing else.
	var head struct {
		Version           any
		Rows, Cols        int
		Paths, Map, Exits extent
		ActualPaths       extent
	}
	if err := f.JSON(&head); err != nil {
		return nil, err
	}
	switch {
	case head.ActualPaths.present:
		return nil, f.Errorf(0, "this is a PlanViz plan, not a trace: validate and view take one with its --problem")
	case head.Version == nil || !head.Paths.present:
		return nil, f.Errorf(0, `it is not a trace: it needs a "version" and "paths"`)
	case head.Version != float64(mapf.TraceVersion) && head.Version != float64(mapf.LatestTraceVersion):
		return nil, f.Errorf(0, "the trace has version %s, but this release reads up to version %d",
			text.Quote(fmt.Sprint(head.Version)), mapf.LatestTraceVersion)
	case head.Paths.null:
		return nil, f.Errorf(0, "paths: expected cells, not null")
	case head.Paths.lists-1 > limit.Robots:
		return nil, f.Errorf(0, "the trace has more than the limit of %d robots", limit.Robots)
	case head.Paths.items > limit.TraceCells:
		return nil, f.Errorf(0, "the trace has more than the limit of %d positions", limit.TraceCells)
	case max(head.Map.items, head.Exits.items) > limit.Cells || head.Cols > 0 && head.Rows > limit.Cells/head.Cols:
		return nil, f.Errorf(0, "the map has more than the limit of %d cells", limit.Cells)
	}
	t := new(mapf.Trace)
	if err := f.JSON(t); err != nil {
		return nil, err
	}
	if err := checkShape(t); err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	return t, nil
}

// extent measures a JSON value without building it.
type extent struct {
	present, null bool
	lists, items  int
}

func (e *extent) UnmarshalJSON(data []byte) error {
	e.present = true
	e.null = e.null || bytes.Contains(data, []byte("null"))
	e.lists += bytes.Count(data, []byte("["))
	e.items += bytes.Count(data, []byte(",")) + 1
	return nil
}

func checkShape(t *mapf.Trace) error {
	if len(t.Map) != t.Rows {
		return fmt.Errorf("the map has %d rows, but rows says %d", len(t.Map), t.Rows)
	}
	for i, row := range t.Map {
		if len(row) != t.Cols {
			return fmt.Errorf("row %d of the map has %d cells, but cols says %d", i, len(row), t.Cols)
		}
	}
	if _, err := t.Grid(); err != nil {
		return err
	}
	if len(t.Paths) == 0 || len(t.Paths[0]) == 0 {
		return errors.New("the trace has no paths")
	}
	for i, task := range t.Tasks {
		if task.Assigned < 0 || task.Assigned > t.Steps() {
			return fmt.Errorf("task %d is assigned at time %d, but the trace runs from 0 to %d",
				i, task.Assigned, t.Steps())
		}
	}
	return checkPlans(t)
}

func checkPlans(t *mapf.Trace) error {
	for i, plan := range t.Plans {
		if plan.Time < 0 || plan.Time > t.Steps() || i > 0 && plan.Time <= t.Plans[i-1].Time {
			return fmt.Errorf("plan %d is at time %d, which is out of order", i, plan.Time)
		}
		for _, robots := range [][]int32{plan.Order, plan.Failed} {
			for _, robot := range robots {
				if robot < 0 || int(robot) >= len(t.Paths) {
					return fmt.Errorf("plan %d names robot %d, but there are %d robots", i, robot, len(t.Paths))
				}
			}
		}
	}
	return nil
}
