package main

import (
	"bytes"
	"regexp"
	"strings"
	"testing"
)

var summaryLine = regexp.MustCompile(`(?m)^Read .*\n`)

// invoke is invokeWhole without the lines that say what was read, unless the input is bad.
func invoke(t *testing.T, line string, more ...string) (code int, stdout, stderr string) {
	t.Helper()
	code, stdout, stderr = invokeWhole(t, line, more...)
	if code != 2 {
		stderr = summaryLine.ReplaceAllString(stderr, "")
	}
	return code, stdout, stderr
}

// invokeWhole runs the command with the words of line, then more, as its arguments.
func invokeWhole(t *testing.T, line string, more ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	code = execute(t.Context(), append(strings.Fields(line), more...), &out, &errs)
	return code, out.String(), errs.String()
}

// succeed returns the standard output of a command that must succeed.
func succeed(t *testing.T, line string, more ...string) string {
	t.Helper()
	code, stdout, stderr := invoke(t, line, more...)
	if code != 0 {
		t.Fatalf("%s %v: exit code %d: %s", line, more, code, stderr)
	}
	return stdout
}

// refuse checks that a command ends with exit code 2 and one line that names the cause.
func refuse(t *testing.T, cause, line string, more ...string) {
	t.Helper()
	code, stdout, stderr := invoke(t, line, more...)
	if code != 2 || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, cause) {
		t.Errorf("%s %v: exit code %d, output %q, error %q; want one line with %q",
			line, more, code, stdout, stderr, cause)
	}
}

func TestBadInputGetsOneLineAndExitCode2(t *testing.T) {
	for line, cause := range map[string]string{
		"runn":                      `unknown command "runn"`,
		"run --speed 3":             "unknown flag: --speed",
		"run --agents many":         "expected a whole number",
		"run --agents 0":            "agents is 0",
		"run --agents 5000":         "5000 robots do not fit on the 422 start cells",
		"run --period 6 --window 5": "period 6 is above window 5",
		"run --window 0":            "a window is a positive whole number or inf",
		"run --solver best":         `unknown solver "best"`,
		"run --repair glue":         `unknown repair "glue"`,
		"run --map nowhere":         "nowhere",
		"run --map amazon-3x3":      "too small",
		"run --seed -1":             "from 0 up",
	} {
		refuse(t, cause, line)
	}
}
