package sweep_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rlrhpp/rlrhpp/eval/sweep"
)

func Example() {
	group := sweep.DefaultGroup()
	group.Solver, group.Agents, group.Steps, group.Seeds = []string{"rhpp", "dq"}, []int{20}, 50, 4
	s, err := sweep.New(sweep.Config{Groups: []sweep.Group{group}})
	if err != nil {
		log.Fatal(err)
	}
	if err := s.Do(context.Background(), s.Runs(), nil); err != nil {
		log.Fatal(err)
	}
	row := s.Rows()[1]
	fmt.Println(row.Name, "against", row.Gain.Over.Name, "on", row.Gain.Pairs, "seeds")
	// Output: dq against rhpp on 4 seeds
}
