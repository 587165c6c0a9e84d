package replay_test

import (
	"bytes"
	"fmt"
	"image/gif"

	"github.com/rlrhpp/rlrhpp/eval/replay"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Animate one robot that drives round a corner.
func Example() {
	trace := mapf.NewTrace(mapf.MustGrid(".. @."))
	trace.Paths = []mapf.Path{{0, 1, 3}}

	var file bytes.Buffer
	if err := replay.WriteGIF(&file, replay.Options{Speed: 20}, replay.Run{Name: "corner", Trace: trace}); err != nil {
		fmt.Println(err)
		return
	}
	animation, _ := gif.DecodeAll(&file)
	fmt.Println(len(animation.Image), "frames")
	// Output: 3 frames
}
