package format

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// This file reads the maps of ROS's map_server: a YAML file that names a picture.

func isROS(root *yaml.Node) bool {
	return entry(root, "image") != nil && entry(root, "resolution") != nil
}

// rosMap is what we need of the YAML file. A pixel that is not free is occupied or
// unknown. Robots keep off both, so the threshold between those two does not matter.
type rosMap struct {
	resolution float64 // metres for each pixel
	freeBelow  float64 // the chance of being occupied below which a pixel is free
	negate     bool    // white is occupied
}

func parseROSKeys(f text.File, root *yaml.Node) (ros rosMap, err error) {
	if mode := entry(root, "mode"); mode != nil && strings.EqualFold(mode.Value, "raw") {
		return ros, f.Errorf(mode.Line, "mode raw is not supported: save the map as trinary or scale")
	}
	if negate := entry(root, "negate"); negate != nil {
		word := strings.ToLower(negate.Value)
		ros.negate = slices.Contains([]string{"1", "true", "yes", "on"}, word)
		if !ros.negate && !slices.Contains([]string{"0", "false", "no", "off"}, word) {
			return ros, f.Errorf(negate.Line, "negate is %s, not 0 or 1", text.Quote(negate.Value))
		}
	}
	ros.resolution, err = positiveEntry(f, root, "resolution", 1000)
	if err != nil {
		return ros, err
	}
	ros.freeBelow, err = positiveEntry(f, root, "free_thresh", 1)
	return ros, err
}

func positiveEntry(f text.File, root *yaml.Node, key string, most float64) (float64, error) {
	node := entry(root, key)
	if node == nil {
		return 0, f.Errorf(0, "a ROS map needs the key %s", key)
	}
	value, err := strconv.ParseFloat(node.Value, 64)
	if inRange := value > 0 && value <= most; err != nil || !inRange {
		return 0, f.Errorf(node.Line, "%s is %s, not a number above 0 and up to %v", key, text.Quote(node.Value), most)
	}
	return value, nil
}

func (r mapReader) parseROS(f text.File, root *yaml.Node) (*Map, error) {
	ros, err := parseROSKeys(f, root)
	switch {
	case err != nil:
		return nil, err
	case !r.onDisk:
		return nil, f.Errorf(0, "a ROS map names a picture, which cannot be opened here: "+
			"convert it with rlrhpp map FILE --cell-size METRES -o floor.map")
	case r.CellSize == 0:
		return nil, f.Errorf(0, "a pixel of this ROS map is %v m, and it does not say how large a robot is: "+
			"give --cell-size, the side of a cell in metres", ros.resolution)
	}
	name := entry(root, "image")
	path := beside(filepath.Dir(f.Name), name.Value)
	data, err := text.ReadBytes(path, limit.FileBytes, binarySignatures...)
	if err != nil {
		return nil, f.Errorf(name.Line, "image: %s", err.Error()) // not wrapped: the map itself does exist
	}
	picture, err := decodePicture(text.File{Name: path}, data)
	if err != nil {
		return nil, err
	}
	plan := newFloorPlan(picture, func(darkness float64) bool {
		if ros.negate {
			darkness = 1 - darkness
		}
		return darkness >= ros.freeBelow
	})
	return plan.cells(f, r.CellSize/ros.resolution, fmt.Sprintf("ROS map with cells of %v m", r.CellSize))
}
