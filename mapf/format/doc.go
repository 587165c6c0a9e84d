// Package format reads and writes the files of the MAPF field: maps and pictures of floors,
// scenarios, League of Robot Runners problems, traces, and the input of two
// visualisers. docs/formats.md describes each.
//
// A format is told by its content, never by the name of its file. Readers take
// any common encoding and line end, refuse what is over the documented limits
// before they allocate for it, and name the file, the line and the cause of an error.
package format
