package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// printNote tells the user something beside the results, unless it is empty.
func printNote(cmd *cobra.Command, note string) {
	if note != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
}

// announcer returns a function that prints some notes when it is first called. A command
// calls it once its work is under way, so that bad input still gets only one line.
func announcer(cmd *cobra.Command, notes ...string) func() {
	return sync.OnceFunc(func() {
		for _, note := range notes {
			printNote(cmd, note)
		}
	})
}

// interactive reports whether a person is watching standard error.
func interactive(cmd *cobra.Command) bool {
	file, ok := cmd.ErrOrStderr().(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// newBar returns a progress bar with the time left. It shows only on a terminal.
func newBar(cmd *cobra.Command, total int, label string) *progressbar.ProgressBar {
	return progressbar.NewOptions(total,
		progressbar.OptionSetWriter(cmd.ErrOrStderr()),
		progressbar.OptionSetVisibility(interactive(cmd)),
		progressbar.OptionSetDescription(label),
		progressbar.OptionShowCount(),
		progressbar.OptionSetWidth(24),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)
}
