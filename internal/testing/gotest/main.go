// Command gotest runs go test, and writes the reason of each skipped test to a file, one a line.
//
//	gotest FILE [arguments of go test]
//
// Only a verbose run tells of skips. So gotest asks for one as JSON, and prints what a
// plain run would: the output of what failed, and the closing line of each package.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
)

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: gotest FILE [arguments of go test]")
		os.Exit(2)
	}
	if err := run(os.Args[1], os.Args[2:]); err != nil {
		fmt.Fprintln(os.Stderr, "go test:", err)
		os.Exit(1)
	}
}

func run(skipsPath string, args []string) error {
	cmd := exec.Command("go", append([]string{"test", "-json"}, args...)...)
	cmd.Stderr = os.Stderr
	events, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	reasons, readErr := relay(os.Stdout, events)
	var skips strings.Builder
	for _, reason := range reasons {
		fmt.Fprintln(&skips, reason)
	}
	return errors.Join(readErr, cmd.Wait(), atomicfile.WriteBytes(skipsPath, []byte(skips.String())))
}
