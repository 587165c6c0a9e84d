package cbs

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/joint"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// drawn returns the one-shot problem in which robots go from A to a and from B to b.
func drawn(drawing string) *mapf.Problem {
	cells := strings.Join(strings.Fields(drawing), "")
	at := func(letter string) mapf.Cell { return mapf.Cell(strings.Index(cells, letter)) }
	g := mapf.MustGrid(strings.NewReplacer("A", ".", "a", ".", "B", ".", "b", ".").Replace(drawing))
	return oneShot(g, [2]mapf.Cell{at("A"), at("a")}, [2]mapf.Cell{at("B"), at("b")})
}

// Plain splits need a tree that grows with the size of each of these, mostly exponentially.
func TestSymmetricConflictsTakeOneSplit(t *testing.T) {
	for name, drawing := range map[string]string{
		"target": `
			A............Bb..a
			@@@@@@@@@@@@@@.@@@`,
		"corridor": `
			A@@@@@@@@@@@@@@@@B
			..................
			b@@@@@@@@@@@@@@@@a`,
		"rectangle": `
			.A........
			B.........
			..........
			..........
			..........
			..........
			.........b
			........a.`,
	} {
		p := drawn(drawing)
		cost, spent, solved := checked(t, new(Searcher), p, 20)
		if want := joint.Optimum(p); !solved || cost != want {
			t.Errorf("%s: solved %v at cost %d in %d searches, want %d", name, solved, cost, spent, want)
		}
	}
}

// Long corridors and wide rectangles need maps that are too large for joint.Optimum,
// so this tests single splits: two paths that break both branches must collide.
func TestNoSolutionIsLostInASplit(t *testing.T) {
	lane := mapf.MustGrid(`
		.@@@@@.
		.......
		.@@@@@.`)
	kinds := map[kind]int{}
	for round := range 1000 {
		rng := seed.New(uint64(round)).Rand
		g := testmap.Random(rng, 9, 9, false)
		robots := 8
		if round%5 == 0 {
			g, robots = lane, 3
		}
		p := randomOneShot(rng, g, robots)
		if round%2 == 0 {
			p = testmap.Problem(rng, g, robots, 12, 6)
		}
		var s Searcher
		meter := mapf.StartMeter(t.Context(), mapf.Limit{})
		best, _ := s.main.search(s.begin(p, &meter), round%7)
		s.main.visit(best)
		for _, c := range slices.Clone(s.main.conflicts) {
			s.main.conflicts = []conflict{c}
			k := s.main.classify(c, new(choice)).kind
			if branches := s.main.split(); k != target && breakBoth(&s, branches) {
				t.Fatalf("round %d: the split of kind %d on %+v loses solutions", round, k, c)
			}
			kinds[k]++
		}
	}
	if kinds[corridor] < 200 || kinds[rectangular] < 20 {
		t.Errorf("too few splits of some kind were tried: %v", kinds)
	}
}

// breakBoth reports whether two robots, under their present rules, can each break a
// ban of its branch without having met by then.
func breakBoth(s *Searcher, branches [2]branch) bool {
	type pair struct {
		cells  [2]mapf.Cell
		broken [2]bool
	}
	var old, strict [2]banIndex
	var start pair
	last := int32(0)
	for i, b := range branches {
		route := &s.finder.problem.Routes[b.robot]
		old[i].head, strict[i].head = make([]int32, len(s.finder.banned.head)), make([]int32, len(s.finder.banned.head))
		old[i].load(b.rules.parent, route)
		strict[i].load(b.rules, route)
		start.cells[i], last = route.Start, max(last, int32(strict[i].steady))
	}
	now := map[pair]bool{start: true}
	for time := int32(1); time <= last; time++ {
		next := map[pair]bool{}
		for from := range now {
			for _, a := range s.finder.steps(from.cells[0], new([5]mapf.Cell)) {
				for _, b := range s.finder.steps(from.cells[1], new([5]mapf.Cell)) {
					to, legal := pair{cells: [2]mapf.Cell{a, b}}, a != b && (a != from.cells[1] || b != from.cells[0])
					for i, cell := range to.cells {
						to.broken[i] = from.broken[i] || !strict[i].allows(from.cells[i], cell, time)
						inTime := func(b ban) bool {
							return int(b.last-time) >= s.finder.problem.Grid.Distance(cell, b.to)
						}
						legal = legal && old[i].allows(from.cells[i], cell, time) &&
							(to.broken[i] || slices.ContainsFunc(branches[i].rules.bans, inTime))
					}
					if legal && to.broken[0] && to.broken[1] {
						return true
					} else if legal {
						next[to] = true
					}
				}
			}
		}
		now = next
	}
	return false
}

func TestLeastCoverAgreesWithEnumeration(t *testing.T) {
	const robots, heaviest = 6, 3
	for round := range 100 {
		rng := seed.New(uint64(round))
		var edges []edge
		for range 1 + rng.IntN(9) {
			ends := rng.Perm(robots)
			edges = append(edges, edge{int32(ends[0]), int32(ends[1]), 1 + rng.IntN(heaviest)})
		}
		want := robots * heaviest
		for digits := range 1 << (2 * robots) {
			paid, sum := func(robot int32) int { return digits >> (2 * robot) & 3 }, 0
			for robot := range int32(robots) {
				sum += paid(robot)
			}
			if sum < want && !slices.ContainsFunc(edges, func(e edge) bool { return paid(e.a)+paid(e.b) < e.weight }) {
				want = sum
			}
		}
		if got := leastCover(slices.Clone(edges)); got != want {
			t.Fatalf("the cover of %v is %d, want %d", edges, got, want)
		}
	}
}

func TestMemoryBoundStopsAHopelessSearch(t *testing.T) {
	s := Searcher{Memory: 100 << 10}
	if _, spent, solved := checked(t, &s, drawn("AbaB"), 1_000_000); solved || !s.OutOfMemory() {
		t.Errorf("solved %v, out of memory %v, after %d searches", solved, s.OutOfMemory(), spent)
	}
	if _, _, solved := checked(t, &s, drawn("AaBb"), 10); !solved || s.OutOfMemory() {
		t.Error("the searcher did not recover")
	}
}

func TestMovingAIOptima(t *testing.T) {
	text, err := os.ReadFile(testmap.Data(t, "movingai/optimal.csv"))
	if err != nil {
		t.Fatal(err)
	}
	// CBSH2-RTC gives these costs too.
	rows, err := csv.NewReader(strings.NewReader(string(text) + `
random-32-32-20.map,random-32-32-20-random-2.scen,50,1119
random-32-32-20.map,random-32-32-20-even-1.scen,40,908
room-32-32-4.map,room-32-32-4-random-1.scen,30,840
maze-32-32-2.map,maze-32-32-2-random-1.scen,20,1110
den520d.map,den520d-random-1.scen,70,10974`)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		robots, _ := strconv.Atoi(row[2])
		want, _ := strconv.Atoi(row[3])
		m, err := format.ReadMap(testmap.Data(t, "movingai/"+row[0]))
		if err != nil {
			t.Fatal(err)
		}
		scenario, err := format.ReadScenario(testmap.Data(t, "movingai/"+row[1]), m.Grid, robots)
		if err != nil {
			t.Fatal(err)
		}
		var pairs [][2]mapf.Cell
		for i, start := range scenario.Starts {
			pairs = append(pairs, [2]mapf.Cell{start, scenario.Goals[i]})
		}
		for _, factor := range []float64{1, 1.02, 1.2} {
			cost, _, solved := checked(t, &Searcher{Suboptimality: factor}, oneShot(m.Grid, pairs...), 10_000)
			if !solved || cost < want || float64(cost) > factor*float64(want) {
				t.Errorf("%v at factor %v: solved %v, cost %d", row, factor, solved, cost)
			}
		}
	}
}
