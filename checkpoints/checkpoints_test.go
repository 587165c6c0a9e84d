package checkpoints

import (
	"fmt"
	"io/fs"
	"testing"

	"github.com/rlrhpp/rlrhpp/configs"
)

func TestEachShippedPolicyIsSmallAndHasItsRecipe(t *testing.T) {
	for _, name := range Names() {
		file, _ := fs.Stat(files, name+extension)
		_, recipe := fs.Stat(configs.Files, name+".yaml")
		if _, err := Open(name); err != nil || recipe != nil || file.Size() >= 1e6 {
			t.Errorf("%s: %d bytes, %v, %v", name, file.Size(), err, recipe)
		}
	}
}

func Example() {
	checkpoint, _ := Named("general")
	fmt.Println(Names(), checkpoint.Actor.Architecture().Input)
	// Output: [amazon general guided-amazon guided-general guided-symbotic quick symbotic turning] features
}
