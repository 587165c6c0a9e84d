package replay

import (
	"fmt"
	"image/color"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// rgb is a colour, 0xRRGGBB. In JSON it is a CSS colour.
type rgb uint32

func (c rgb) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

func (c rgb) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

func (c rgb) RGBA() (r, g, b, a uint32) {
	return color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 0xff}.RGBA()
}

// mix returns the colour so many parts of a whole on the way from c to other.
func (c rgb) mix(other rgb, parts, whole int) (mixed rgb) {
	for shift := 0; shift < 24; shift += 8 { // blue, green, red
		from, to := int(c>>shift&0xff), int(other>>shift&0xff)
		mixed |= rgb(from+(to-from)*parts/whole) << shift
	}
	return mixed
}

// swatch is an entry of a legend.
type swatch struct {
	Label string `json:"label"`
	Color rgb    `json:"color"`
	Least int    `json:"least"` // for stalls: the fewest steps that get this colour
}

// theme holds the colours of the page and the GIF alike.
var theme = struct {
	Ink      rgb               `json:"ink"`
	Paper    rgb               `json:"paper"`
	Floor    map[string]swatch `json:"floor"` // by role letter
	Robot    rgb               `json:"robot"`
	Quiet    rgb               `json:"quiet"` // a robot with nothing to report
	Failed   rgb               `json:"failed"`
	Stuck    rgb               `json:"stuck"`    // the square under a stuck robot
	Priority []rgb             `json:"priority"` // viridis, the highest priority lightest
	Stall    []swatch          `json:"stall"`
	Heat     []rgb             `json:"heat"`
	Load     []rgb             `json:"load"` // light enough for arrows in Ink
}{
	Ink: 0x1c2430, Paper: 0xffffff, Robot: 0x0072b2, Quiet: 0xffffff, Failed: 0xd55e00, Stuck: 0xc4001a,
	Floor: map[string]swatch{
		string(mapf.Blocked):  {Label: "blocked", Color: 0x6b7480},
		string(mapf.Travel):   {Label: "travel", Color: 0xf7f7f4},
		string(mapf.Home):     {Label: "home", Color: 0xe2e2dc},
		string(mapf.Endpoint): {Label: "endpoint", Color: 0xd3e5f3},
		string(mapf.Aisle):    {Label: "aisle", Color: 0xe9f1f8},
		string(mapf.Inbound):  {Label: "inbound", Color: 0x9fc8e8},
		string(mapf.Outbound): {Label: "outbound", Color: 0xf3d491},
	},
	Priority: []rgb{0xfde725, 0xaddc30, 0x5ec962, 0x28ae80, 0x21918c, 0x2c728e, 0x3b528b, 0x472d7b, 0x440154},
	Stall: []swatch{
		{Label: "not stalled", Color: 0xffffff, Least: 0},
		{Label: "1-2 steps", Color: 0xf0e442, Least: 1},
		{Label: "3-9", Color: 0xe66100, Least: 3},
		{Label: "10 or more", Color: 0x4b0055, Least: 10},
	},
	Heat: []rgb{0xffffff, 0xfeebc8, 0xfdc98a, 0xfc9d59, 0xec6a45, 0xc7342b, 0x7f0a1e},
	Load: []rgb{0xffffff, 0xfffbe6, 0xfff3bf, 0xfee391, 0xfec965, 0xfda445, 0xf57c35, 0xe5502e},
}
