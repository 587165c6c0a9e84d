package cbs

import (
	"cmp"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// pairExpansions bounds the search for one weight, which is a lower bound if the search is cut short.
const pairExpansions = 16

// weightBytes estimates the memory of one stored weight.
const weightBytes = 64

// heuristic returns a lower bound on what the node under expansion must add to
// its robots' lower bounds: a cover of the weighted dependency graph (WDG). It
// is at least mapf.Unreachable if some pair has no solution.
func (t *tree) heuristic() int {
	var edges []edge
	for _, c := range t.conflicts {
		edges = append(edges, edge{a: min(c.a, c.b), b: max(c.a, c.b)})
	}
	slices.SortFunc(edges, func(e, f edge) int { return cmp.Or(cmp.Compare(e.a, f.a), cmp.Compare(e.b, f.b)) })
	edges = slices.Compact(edges)
	for i, e := range edges {
		edges[i].weight = t.weight(t.plans[e.a], t.plans[e.b])
		if edges[i].weight == mapf.Unreachable {
			return mapf.Unreachable
		}
	}
	return leastCover(slices.DeleteFunc(edges, func(e edge) bool { return e.weight == 0 }))
}

// weight returns how much two robots, if they were alone, must add to their lower bounds.
func (s *Searcher) weight(a, b *plan) int {
	key := [2]*rules{a.rules, b.rules}
	lower, known := s.weights[key]
	if !known {
		lower = s.pairLower(a, b)
		s.weights[key] = lower
		s.bytes += weightBytes
	}
	if lower == mapf.Unreachable {
		return lower
	}
	return max(0, lower-a.lower-b.lower)
}

// pairLower returns a lower bound on the sum of two robots' costs, or mapf.Unreachable if they have no solution.
func (s *Searcher) pairLower(a, b *plan) int {
	defer s.pair.empty()
	root := s.pair.newRoot([]*plan{a, b})
	if root == nil {
		return 0
	}
	_, solved := s.pair.search(root, pairExpansions)
	if !solved && s.pair.open.open == 0 {
		return mapf.Unreachable
	}
	return s.pair.open.lowest
}
