package bridge

import (
	"bytes"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"google.golang.org/grpc/codes"

	pb "github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

const amazonRows, amazonCols = 17, 46

// evenGuide is the guide of amazon in which every step has one cost.
func evenGuide(cost float32) *pb.Guide {
	costs := slices.Repeat([]float32{cost}, amazonRows*amazonCols*5)
	return &pb.Guide{Source: &pb.Guide_Costs{Costs: array(costs, amazonRows, amazonCols, 5)}}
}

// resetUnder is the Reset that gives environment i the i-th guide.
func resetUnder(guides ...*pb.Guide) *pb.Reset {
	reset := &pb.Reset{Seeds: map[uint32]uint64{}}
	for i, g := range guides {
		reset.Seeds[uint32(i)] = 0
		reset.Guides = append(reset.Guides, &pb.NewGuide{Guide: g, Envs: []uint32{uint32(i)}})
	}
	return reset
}

func (c client) resetWith(reset *pb.Reset) (*pb.Reply, error) {
	return c.call(&pb.Request{Kind: &pb.Request_Reset_{Reset_: reset}})
}

func (c client) guide(env uint32) *pb.Guide {
	return must.Get(c.call(&pb.Request{Kind: &pb.Request_GetGuide{GetGuide: &pb.GetGuide{Env: env}}})).GetGuide()
}

func TestAServerOpensNoGuideFileAndARefusedGuideChangesNothing(t *testing.T) {
	grid := must.Get(layout.Named("amazon")).Grid
	path := filepath.Join(t.TempDir(), "guide.json")
	must.Pass(t, (&guide.File{Grid: grid, Costs: guide.Lanes(grid, 3)}).Save(path))
	conn := connect(t, testConfig())
	_, err := newClient(t, conn).create(&pb.Create{Envs: 1}, keys{"guide": path})
	wantStatus(t, err, codes.InvalidArgument, "neither a file of the client")

	c := open(t, conn, 2, keys{"agents": 3, "guide": "lanes"})
	before, reserved := c.snapshot(), describe(t, conn).ReservedBytes
	good, short, doubles := evenGuide(2), evenGuide(1), evenGuide(1)
	short.GetCosts().Data = nil
	doubles.GetCosts().Type = pb.Array_FLOAT64
	for cause, reset := range map[string]*pb.Reset{
		"neither a file of the client": resetUnder(good, &pb.Guide{Name: path}),
		"environment 1: moving":        resetUnder(good, evenGuide(101)),
		"cannot have 0 bytes":          resetUnder(good, short),
		"must be FLOAT32":              resetUnder(good, doubles),
		"only with a seed":             {Guides: resetUnder(good).Guides},
		"must list its environments":   {Guides: []*pb.NewGuide{{Guide: good}}},
	} {
		_, err := c.resetWith(reset)
		wantStatus(t, err, codes.InvalidArgument, cause)
		_, err = c.step(&pb.Step{Orders: inOrder(2, 3).Orders, Then: reset})
		wantStatus(t, err, codes.InvalidArgument, cause)
		if !maps.EqualFunc(before, c.snapshot(), bytes.Equal) || describe(t, conn).ReservedBytes != reserved {
			t.Fatalf("%s: the batch has changed", cause)
		}
	}

	must.Get(c.step(&pb.Step{Orders: inOrder(2, 3).Orders, Then: resetUnder(good)}))
	if first := c.guide(0); values[float32](first.GetCosts())[0] != 2 || c.guide(1).Name != "lanes" {
		t.Errorf("the guides are %s and %s", first.Name, c.guide(1).Name)
	}
}

func TestEachGuideInUseCountsAgainstTheMemory(t *testing.T) {
	config := testConfig()
	config.MaxMemory = 6 // a guide of amazon takes 1.2 MiB
	conn := connect(t, config)
	c := open(t, conn, 6, keys{"agents": 3})
	unguided := describe(t, conn).ReservedBytes
	holds := func(want int) {
		t.Helper()
		if got := int(describe(t, conn).ReservedBytes-unguided) / tableBytes(amazonRows*amazonCols); got != want {
			t.Errorf("there is memory for %d guides, not %d", got, want)
		}
	}
	for i := range 10 {
		must.Get(c.resetWith(resetUnder(evenGuide(float32(1 + i)))))
	}
	holds(1)
	guided := c.snapshot()[0]
	must.Get(c.resetWith(resetUnder(&pb.Guide{Name: "none"})))
	holds(0)
	must.Get(c.restore(map[uint32][]byte{0: guided, 1: guided, 2: guided}))
	holds(1)
	_, err := c.resetWith(resetUnder(evenGuide(1), evenGuide(2), evenGuide(3), evenGuide(4), evenGuide(5)))
	wantStatus(t, err, codes.ResourceExhausted, "--max-memory")
	holds(1)
}

func TestAServerMakesAGuideOnceForAMapAndFleet(t *testing.T) {
	var made madeGuides
	w := must.Get(layout.Named("amazon-5x24"))
	lanes := func(robots int) *[5]float32 {
		return &must.Get(made.costs(t.Context(), guide.Recipe{Method: guide.MethodLanes}, w.Demand(robots))).Moves[0]
	}
	first := lanes(1)
	if lanes(2) == first || lanes(1) != first {
		t.Error("a guide must be made anew for another fleet, and only then")
	}
	for robots := range 2 * keptGuides {
		lanes(3 + robots)
	}
	if len(made.latest) != keptGuides {
		t.Errorf("it keeps %d guides", len(made.latest))
	}
}
