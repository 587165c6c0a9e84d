package report_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/rlrhpp/rlrhpp/eval/report"
	"github.com/rlrhpp/rlrhpp/eval/sweep"
)

func ExampleWrite() {
	group := sweep.DefaultGroup()
	group.Agents = []int{5, 10}
	group.Steps, group.Seeds = 20, 2
	s, err := sweep.New(sweep.Config{Groups: []sweep.Group{group}})
	if err != nil {
		log.Fatal(err)
	}
	if err := s.Do(context.Background(), s.Runs(), nil); err != nil {
		log.Fatal(err)
	}

	dir, err := os.MkdirTemp("", "report")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if err := report.Write(dir, s); err != nil {
		log.Fatal(err)
	}
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		fmt.Println(file.Name())
	}
	// Output:
	// plot-agents.svg
	// plot-steps.svg
	// plot-time.svg
	// report.html
	// results.csv
	// summary.csv
	// summary.md
}
