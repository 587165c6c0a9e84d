package main

import (
	"io"
	"strings"
	"testing"
)

func TestTrainStartsNoWorkersItself(t *testing.T) {
	t.Chdir(t.TempDir())
	refuse(t, "--workers is for rlrhpp-ray train", "train --workers 2")
	refuse(t, "workers is 0", "train --worker-socket absent")
}

func TestAWorkerEndsWithItsInputAndNamesAFault(t *testing.T) {
	for input, want := range map[string]string{
		"":                                     "",
		"hello, world":                         "not a message",
		"\x00\x00\x00\x00\x00\x00\x00\x09\x80": "unexpected EOF",
		"\x00\x00\x00\x00\x00\x00\x00\x01\x91": "damaged",
	} {
		cmd := workerCommand()
		cmd.SetArgs([]string{})
		cmd.SetIn(strings.NewReader(input))
		cmd.SetOut(io.Discard)
		cmd.SetErr(io.Discard)
		err := cmd.ExecuteContext(t.Context())
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("the input %q gives %v, want %q", input, err, want)
		}
	}
}
