package format

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// owners says which robot each row of a file of tasks is for.
type owners struct {
	list *cellList
	next int // the robot after the last one that had a row

	// What stands for a robot without goals, besides the row "-".
	emptyRows, blankLines bool

	byName     map[string]int
	bySpelling map[string]string // each name so far, by its looseSpelling
	namesFixed bool              // by the file of starts
	lastName   string
}

func (o Options) newOwners(list *cellList, starts *Starts) (*owners, error) {
	own := &owners{list: list, byName: map[string]int{}, bySpelling: map[string]string{}}
	own.namesFixed = len(starts.names) > 0
	for robot, name := range starts.names {
		own.byName[name] = robot
	}
	switch {
	case list.shared(), list.named(), list.items != nil, o.EmptyRows == emptySkipped:
		return own, nil
	case o.EmptyRows == emptyRobots:
		own.emptyRows, own.blankLines = true, true
		return own, nil
	case list.countLine != nil:
		return own, own.judgeEmptyRows(list.count)
	}
	return own, own.judgeEmptyRows(starts.fleet())
}

// judgeEmptyRows takes a spreadsheet's empty rows for robots if only that gives a row to each robot of the fleet.
func (o *owners) judgeEmptyRows(fleet int) error {
	var filled, empty, blank int
	var afterGap text.Lines
	line := o.list.line
	for ; line.NextData(); filled++ {
		empty += line.EmptyRows
		if filled > 0 {
			blank += line.BlankLines
		}
		if afterGap.Number == 0 && empty+blank > 0 {
			afterGap = line
		}
	}
	atEnd := line.EmptyRows
	switch {
	case fleet == filled, empty == 0 && fleet != filled+blank, empty+blank == 0:
		return nil
	case empty > 0 && fleet >= filled+empty && fleet <= filled+empty+atEnd:
		o.emptyRows = true
		return nil
	}
	return afterGap.Errorf("the empty row above this one is ambiguous: it may be a robot without goals, " +
		"or mean nothing: say which with --empty-rows robots or --empty-rows skip")
}

// ofRow returns the robot of the list's current row.
func (o *owners) ofRow() (int, error) {
	line := &o.list.line
	if o.list.named() {
		return o.ofName(line, o.list.robot)
	}
	if o.emptyRows {
		o.next += line.EmptyRows
	}
	if o.blankLines {
		o.next += line.BlankLines
	}
	return o.take(line)
}

func (o *owners) take(line *text.Lines) (int, error) {
	if o.next >= limit.Robots && !o.list.shared() {
		return 0, line.Errorf("there are more than the limit of %d robots", limit.Robots)
	}
	o.next++
	return o.next - 1, nil
}

// ofName goes by the names of the starts. If those have none, robots are numbered as they first appear.
func (o *owners) ofName(line *text.Lines, name string) (int, error) {
	if robot, known := o.byName[name]; known {
		return robot, nil
	}
	if o.namesFixed {
		return 0, line.Errorf("robot %s has no start", text.Quote(name))
	}
	if err := o.checkSpelling(line, name); err != nil {
		return 0, err
	}
	before, numbered := serial(o.lastName)
	if now, alsoNumbered := serial(name); numbered && alsoNumbered && now != before+1 {
		return 0, line.Errorf("robot %s comes after %s, so it is not clear which start is whose: "+
			"list the robots in turn, or name them in --starts too", text.Quote(name), text.Quote(o.lastName))
	}
	robot, err := o.take(line)
	o.byName[name], o.lastName = robot, name
	return robot, err
}

// checkSpelling refuses a new name that is more likely a slip than another robot.
func (o *owners) checkSpelling(line *text.Lines, name string) error {
	loose := looseSpelling(name)
	if loose == "" && name != "" {
		return line.Errorf("%s is not the name of a robot", text.Quote(name))
	}
	if other, seen := o.bySpelling[loose]; seen {
		return line.Errorf("%s and %s may be one robot or two: spell them alike, or name both in --starts",
			text.Quote(other), text.Quote(name))
	}
	o.bySpelling[loose] = name
	return nil
}

// looseSpelling drops the case of a name, the punctuation round it, and the choice among forms of one letter.
func looseSpelling(name string) string {
	isMark := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.TrimFunc(strings.ToLower(norm.NFKC.String(name)), isMark)
}

var lastDigits = regexp.MustCompile(`\d+$`)

// serial returns the number in which a name ends, if it has one.
func serial(name string) (int, bool) {
	n, err := strconv.Atoi(lastDigits.FindString(name))
	return n, err == nil
}
