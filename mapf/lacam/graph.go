package lacam

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// place is one robot's part of a configuration: twice its cell, plus 1 if it has finished.
type place int32

func placeOf(c mapf.Cell, finished bool) place {
	if finished {
		return place(2*c + 1)
	}
	return place(2 * c)
}

func (p place) cell() mapf.Cell { return mapf.Cell(p >> 1) }

func (p place) finished() bool { return p&1 != 0 }

// configuration has a place for each robot.
type configuration []place

// hash is FNV-1a, a place at a time.
func (c configuration) hash() uint64 {
	hash := uint64(14695981039346656037)
	for _, p := range c {
		hash = (hash ^ uint64(p)) * 1099511628211
	}
	return hash
}

// node is the paper's high-level node: a configuration that the search has reached.
type node struct {
	places      configuration
	order       []int32 // the robots that can still move, from the highest priority down
	constraints cursor

	parent *node // on the cheapest known way from the start
	g, h   int   // the cost of that way, and a lower bound on the rest, which is 0 only in a goal node
	edges  []edge
	dead   bool  // some robot cannot reach its goal from here
	queued bool  // in rewire
	twin   *node // the next node with the same hash
}

// edge is a step that the search has generated.
type edge struct {
	to   *node
	cost int
}

// The bytes of a node without its robots, of each robot in it, and of an edge, with some room for the allocator.
const nodeBytes, robotBytes, edgeBytes = 224, 9, 32

// graph holds the nodes and edges that are known: the paper's Explored.
type graph struct {
	nodes  []*node
	byHash map[uint64]*node
	bytes  int
}

// find returns the node of a configuration, or nil.
func (g *graph) find(places configuration, hash uint64) *node {
	n := g.byHash[hash]
	for n != nil && !slices.Equal(n.places, places) {
		n = n.twin
	}
	return n
}

func (g *graph) add(n *node, hash uint64) {
	n.twin = g.byHash[hash]
	g.byHash[hash] = n
	g.nodes = append(g.nodes, n)
	g.bytes += nodeBytes + robotBytes*len(n.places)
}

// connect adds an edge, and reports whether it is new.
func (g *graph) connect(from, to *node, cost int) bool {
	if from == to || slices.Contains(from.edges, edge{to, cost}) {
		return false
	}
	from.edges = append(from.edges, edge{to, cost})
	g.bytes += edgeBytes
	return true
}
