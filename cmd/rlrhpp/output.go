package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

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
		case !old.Mode().IsRegular(): // a device or a pipe is written in place
			return nil
		case isAmong(old, inputs):
			return bad.Input("cannot write %s: it is also an input", path)
		}
	}
	probe, err := createBeside(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return bad.Input("cannot write %s: %w", path, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func isAmong(file fs.FileInfo, paths []string) bool {
	return slices.ContainsFunc(paths, func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && os.SameFile(file, info)
	})
}

// createBeside creates a temporary file in the folder to which path leads.
func createBeside(path string) (*os.File, error) {
	target, err := filepath.EvalSymlinks(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		target = path
	case err != nil:
		return nil, err
	}
	return os.CreateTemp(filepath.Dir(target), ".tmp-")
}

func isStdout(path string) bool { return path == "" || path == "-" }

// resultWriter returns where results go: standard output, unless the file at path takes that.
func resultWriter(cmd *cobra.Command, path string) io.Writer {
	if path == "-" {
		return cmd.ErrOrStderr()
	}
	return cmd.OutOrStdout()
}

// writeAndTell is writeOutput, and names the file on standard error.
func writeAndTell(cmd *cobra.Command, path string, fill func(io.Writer) error) error {
	if err := writeOutput(cmd, path, fill); err != nil {
		return err
	}
	if !isStdout(path) {
		printNote(cmd, "Wrote "+path)
	}
	return nil
}

// writeOutput replaces the file at path, or writes to standard output for "" and "-".
func writeOutput(cmd *cobra.Command, path string, fill func(io.Writer) error) error {
	if isStdout(path) {
		return fill(cmd.OutOrStdout())
	}
	return atomicfile.Write(path, fill)
}
