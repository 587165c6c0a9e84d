// Package replay shows traces, one or two side by side: as a page that needs
// nothing but a browser, or as an animated GIF. docs/replay.md describes both.
// It also draws guides, on the page and as a picture.
//
// Colours come from scales that colour-blind readers can tell apart, and a failed
// robot also has another shape.
package replay
