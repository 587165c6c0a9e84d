package format_test

import (
	"fmt"
	"os"

	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// Convert a POGEMA map string to a MovingAI map.
func Example() {
	m, err := format.ParseMap("room", []byte("..#\n#.."))
	if err == nil {
		err = format.WriteMovingAI(os.Stdout, m.Grid)
	}
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// type octile
	// height 2
	// width 3
	// map
	// ..@
	// @..
}
