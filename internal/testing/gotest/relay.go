package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// event is a line of go test -json. Test is empty in an event of a whole package.
type event struct{ Action, Package, Test, Output string }

// report holds back the output of each package until it is known what of it matters.
type report struct {
	out     io.Writer
	held    map[string][]event // by package
	reasons []string
}

// relay prints the events of go test -json as a plain run would, and returns the reason of each skip.
func relay(out io.Writer, events io.Reader) (reasons []string, err error) {
	r := report{out: out, held: map[string][]event{}}
	lines := bufio.NewReader(events)
	for {
		line, err := lines.ReadString('\n')
		var e event
		if json.Unmarshal([]byte(line), &e) == nil {
			r.add(e)
		} else {
			fmt.Fprint(out, line)
		}
		if errors.Is(err, io.EOF) {
			return r.reasons, nil
		}
		if err != nil {
			return nil, err
		}
	}
}

func (r *report) add(e event) {
	switch e.Action {
	case "build-output":
		fmt.Fprint(r.out, e.Output)
	case "output":
		if !progress.MatchString(e.Output) {
			r.held[e.Package] = append(r.held[e.Package], e)
		}
	case "pass", "skip", "fail":
		if e.Test == "" {
			r.endPackage(e)
		} else {
			r.endTest(e)
		}
	}
}

// progress matches the lines that only a verbose run has.
var progress = regexp.MustCompile(`^(=== (RUN|PAUSE|CONT|NAME) |\s*--- (PASS|SKIP): |PASS\n)`)

// endTest drops the output of a test, unless it failed.
func (r *report) endTest(end event) {
	if end.Action == "fail" {
		return
	}
	own := func(e event) bool { return e.Test == end.Test }
	if end.Action == "skip" {
		reason := "no reason given"
		for _, e := range r.held[end.Package] {
			if own(e) && logPlace.MatchString(e.Output) { // the reason is the last thing logged
				reason = strings.TrimSpace(logPlace.ReplaceAllString(e.Output, ""))
			}
		}
		r.reasons = append(r.reasons, reason)
	}
	r.held[end.Package] = slices.DeleteFunc(r.held[end.Package], own)
}

// logPlace matches the file and line with which a logged message begins.
var logPlace = regexp.MustCompile(`^\s+\S+\.go:\d+: `)

// endPackage prints what is left: the tests that failed or never ended, and the closing line.
func (r *report) endPackage(end event) {
	for _, e := range r.held[end.Package] {
		fmt.Fprint(r.out, e.Output)
	}
	delete(r.held, end.Package)
}
