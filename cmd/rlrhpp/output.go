package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
)

// checkOutput returns an error if the file at path could not be written, or is one
// of the inputs. A command asks before its work, so that none is done in vain.
func checkOutput(path string, inputs ...string) error {
	if isStdout(path) {
		return nil
	}
	if old, err := os.Stat(path); err == nil {
		switch {
		case old.IsDir():
			return bad.Input("cannot write %s: it is a folder", path)
		case !old.Mode().IsRegular():
			return nil
		}
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(old, info) {
				return bad.Input("cannot write %s: it is also an input", path)
			}
		}
	}
	target, err := filepath.EvalSymlinks(path)
	if errors.Is(err, fs.ErrNotExist) {
		target, err = path, nil
	}
	var probe *os.File
	if err == nil {
		probe, err = os.CreateTemp(filepath.Dir(target), ".tmp-")
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return bad.Input("cannot write %s: %w", path, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func isStdout(path string) bool { return path == "" || path == "-" }

// beside returns where results go: standard output, unless the file at path takes that.
func beside(cmd *cobra.Command, path string) io.Writer {
	if path == "-" {
		return cmd.ErrOrStderr()
	}
	return cmd.OutOrStdout()
}

// writeOutput replaces the file at path, or writes to standard output for "" and "-".
func writeOutput(cmd *cobra.Command, path string, fill func(io.Writer) error) error {
	if isStdout(path) {
		return fill(cmd.OutOrStdout())
	}
	return atomicfile.Write(path, fill)
}
