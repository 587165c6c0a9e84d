// Package load turns what a user names, a built-in layout or files, into a warehouse.
//
// [Warehouse] loads a [Source], whose fields are the flags --map, --problem, --scen,
// --starts, --tasks and --repeat-tasks of rlrhpp run. [Agents] gives the size of the
// fleet that those files describe. [Map] and [MapBytes] load a map alone, to which
// [Source.AddStartsAndTasks] adds the rest. docs/maps.md describes the files.
package load
