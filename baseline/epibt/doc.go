// Package epibt is Enhanced PIBT with neighbourhood search (Yukhnevich and Andreychuk, 2025), the lifelong
// solver for crowded floors and huge fleets. In PIBT a robot picks one move. Here it picks an operation, its
// next few steps, which is long enough to turn and drive off. It may pick one that crosses a single
// other robot, which must then find another in its turn.
//
// A step of the fleet goes like this:
//
//  1. Each robot lists its operations, and holds on to the rest of its last one (operation.go, fleet.go).
//  2. The robots are ranked (priority.go).
//  3. In that order, each takes the best operation for which it can move the others aside (inherit.go).
//  4. Until the limit, random robots try for better ones, under annealing (anneal.go, regions.go).
//
// The operations are free of conflicts throughout, so the search can end at any time and needs no repair.
package epibt
