// Package layout generates the warehouses of the papers, at any size, and gives
// any other map its starts and its task rule.
//
// [Named] builds a built-in layout, and [ForGrid] makes a [Warehouse] of any grid.
// Package load does the same from files.
package layout
