package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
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

// showWait counts the seconds of a wait whose length is not known, on a terminal, until stop is first called.
func showWait(cmd *cobra.Command, label string) (stop func()) {
	if !interactive(cmd) {
		return func() {}
	}
	return countWait(cmd.ErrOrStderr(), label, time.Second)
}

// countWait rewrites one line at each tick, and erases it at the end. A wait of less than a tick leaves nothing.
func countWait(w io.Writer, label string, tick time.Duration) (stop func()) {
	began := time.Now()
	ticker := time.NewTicker(tick)
	over := make(chan struct{})
	var counting sync.WaitGroup
	counting.Go(func() {
		erase := ""
		for {
			select {
			case <-ticker.C:
				line := fmt.Sprintf("%s: %.0f s", label, time.Since(began).Seconds())
				fmt.Fprint(w, "\r"+line)
				erase = "\r" + strings.Repeat(" ", len(line)) + "\r"
			case <-over:
				fmt.Fprint(w, erase)
				return
			}
		}
	})
	return sync.OnceFunc(func() {
		ticker.Stop()
		close(over)
		counting.Wait()
	})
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
