package bridge

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	pb "github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func smallActor(rows, cols int) *policy.Actor {
	a := policy.PaperArchitecture().ForMap(rows, cols)
	a.PathLength, a.Dim, a.Heads, a.Layers = 4, 8, 1, 1
	return must.Get(policy.NewActor(a, 1))
}

func byContent(actor *policy.Actor) *pb.Orderer {
	content := must.Get((&policy.Checkpoint{Actor: actor}).Encode())
	return &pb.Orderer{Solver: "rl", Source: &pb.Orderer_Checkpoint{Checkpoint: content}}
}

func TestFollowingAnOrdererRepeatsItsRun(t *testing.T) {
	conn, actor := connect(t, testConfig()), smallActor(17, 46)
	for _, tc := range []struct {
		asked *pb.Orderer
		local func() rhpp.Orderer
	}{
		{&pb.Orderer{Solver: "rhpp"}, rhpp.Random},
		{&pb.Orderer{Solver: "shortest-first"}, rhpp.ShortestFirst},
		{byContent(actor), func() rhpp.Orderer { return actor.NewWorker() }},
	} {
		spec := eval.DefaultSpec()
		spec.Agents, spec.Steps, spec.Orders = 30, 30, 2
		c := open(t, conn, 2, keys{"agents": spec.Agents, "steps": spec.Steps, "record": true})
		// The server keeps the orderer, so only the first request names it.
		for orderer, n := tc.asked, 0; n < spec.Steps/spec.Period; orderer, n = nil, n+1 {
			must.Get(c.step(&pb.Step{Orders: must.Get(c.ask(2, orderer)).GetOrders()}))
		}
		for i := range uint32(2) {
			spec.Seed = uint64(i)
			planner := must.Get(rhpp.NewPlanner(spec.Options, 1))
			solver := &rhpp.Solver{Planner: planner, Orderer: tc.local(), K: spec.Orders}
			run := eval.Run{Warehouse: must.Get(layout.Named("amazon")), Spec: spec, Solver: solver, Record: true}
			_, want, err := run.Do(t.Context())
			must.Pass(t, err)
			got := &mapf.Trace{Title: want.Title}
			must.Pass(t, json.Unmarshal(must.Get(c.trace(i)).GetTrace(), got))
			if !reflect.DeepEqual(got, want) {
				t.Errorf("%s, seed %d: the traces differ", tc.asked.Solver, i)
			}
		}
	}
}

func TestARefusedRequestChangesNothing(t *testing.T) {
	secret := filepath.Join(t.TempDir(), "real.ckpt")
	must.Pass(t, (&policy.Checkpoint{Actor: smallActor(17, 46)}).Save(secret))
	config := testConfig()
	config.MaxOrders = 3
	c := open(t, connect(t, config), 2, keys{"agents": 3})
	first := c.snapshot()
	must.Get(c.step(inOrder(2, 3)))
	before := c.snapshot()

	refused := func(code codes.Code, cause string) func(*pb.Reply, error) {
		return func(_ *pb.Reply, err error) {
			t.Helper()
			if wantStatus(t, err, code, cause); !maps.EqualFunc(before, c.snapshot(), bytes.Equal) {
				t.Fatalf("%s: the batch has changed", cause)
			}
		}
	}
	invalid := func(cause string) func(*pb.Reply, error) { return refused(codes.InvalidArgument, cause) }
	orders := func(robots []int32, shape ...int) *pb.Step { return &pb.Step{Orders: array(robots, shape...)} }
	good := inOrder(2, 3).Orders

	invalid("environment 1: order 0 lists robot 2 twice")(c.step(orders([]int32{0, 1, 2, 2, 2, 1}, 2, 1, 3)))
	invalid("lists robot -1")(c.step(orders([]int32{0, 1, 2, -1, 2, 1}, 2, 1, 3)))
	invalid("must be INT32 [2 K 3]")(c.step(orders([]int32{0, 1, 2}, 1, 1, 3)))
	invalid("must be INT32 [2 K 3]")(c.step(orders(nil, 2, 0, 3)))
	invalid("not FLOAT32")(c.step(&pb.Step{Orders: array(make([]float32, 6), 2, 1, 3)}))
	invalid("must be INT32")(c.step(&pb.Step{}))
	invalid("cannot have 12 bytes")(c.step(orders([]int32{0, 1, 2}, 2, 1<<31, 3)))
	invalid("no environment 2")(c.step(&pb.Step{Orders: good, Idle: []uint32{2}}))
	invalid("no environment 7")(c.step(&pb.Step{Orders: good, Then: &pb.Reset{Seeds: map[uint32]uint64{7: 0}}}))
	invalid("no environment 2")(c.reset(map[uint32]uint64{0: 5, 2: 5}))
	invalid("environment 1: cannot restore")(c.restore(map[uint32][]byte{0: first[0], 1: first[1][1:]}))
	invalid("no environment 9")(c.trace(9))
	invalid("unknown orderer")(c.ask(1, &pb.Orderer{Solver: "pbs"}))
	invalid("orders is 0")(c.ask(0, &pb.Orderer{Solver: "dq"}))
	invalid("nor a shipped policy")(c.ask(1, &pb.Orderer{Solver: "rl", Source: &pb.Orderer_Policy{Policy: secret}}))
	garbage := &pb.Orderer_Checkpoint{Checkpoint: []byte("weights")}
	invalid("not an rlrhpp checkpoint")(c.ask(1, &pb.Orderer{Solver: "rl", Source: garbage}))
	invalid("cannot run on a 17x46")(c.ask(1, byContent(smallActor(5, 5))))
	refused(codes.ResourceExhausted, "--max-orders")(c.step(orders(slices.Repeat(identity(3), 8), 2, 4, 3)))
	refused(codes.ResourceExhausted, "--max-orders")(c.ask(4, &pb.Orderer{Solver: "dq"}))
	refused(codes.FailedPrecondition, "needs the option record")(c.trace(0))
	refused(codes.FailedPrecondition, "no other, must be a Create")(c.create(&pb.Create{Envs: 1}, nil))
	refused(codes.Unimplemented, "does not know")(c.call(&pb.Request{}))
}

func TestAStepCanSkipAndResetEnvironments(t *testing.T) {
	c := open(t, connect(t, testConfig()), 3, keys{"agents": 4, "steps": 5})
	step := inOrder(3, 4)
	step.Idle, step.Then = []uint32{0}, &pb.Reset{Seeds: map[uint32]uint64{2: 0}}
	got := must.Get(c.step(step)).GetTransition()
	if truncated := values[bool](got.Truncated); !slices.Equal(truncated, []bool{false, true, true}) {
		t.Errorf("truncated is %v", truncated)
	}
	final, now := values[int64](got.Final.Info["time"]), values[int64](got.Frame.Info["time"])
	if !slices.Equal(final, []int64{0, 5, 5}) || !slices.Equal(now, []int64{0, 5, 0}) {
		t.Errorf("the times are %v before the reset and %v after it", final, now)
	}
	seen := slices.Collect(slices.Chunk(values[int32](got.Frame.Observations), 4*40))
	if !slices.Equal(seen[0], seen[2]) {
		t.Error("two environments at the start of seed 0 differ")
	}
	_, err := c.step(inOrder(3, 4))
	wantStatus(t, err, codes.FailedPrecondition, "environment 1: the episode ended")
}

func TestASnapshotGoesOnInAnotherBatch(t *testing.T) {
	conn, options := connect(t, testConfig()), keys{"agents": 40, "observation": "features"}
	original, other := open(t, conn, 2, options), newClient(t, conn)
	must.Get(original.step(inOrder(2, 40)))
	must.Get(other.create(&pb.Create{Envs: 2}, options))
	must.Get(other.restore(original.snapshot()))
	for range 3 {
		if !proto.Equal(must.Get(original.step(inOrder(2, 40))), must.Get(other.step(inOrder(2, 40)))) {
			t.Fatal("the batches have parted")
		}
	}
}

func places(rowsAndCols ...int32) (list []*pb.Place) {
	for pair := range slices.Chunk(rowsAndCols, 2) {
		list = append(list, &pb.Place{Row: pair[0], Col: pair[1]})
	}
	return list
}

var yard = map[string][]byte{"yard": []byte(`
....#.
.#..##
....#.
`)}

func TestAClientBringsItsMapStartsAndGoals(t *testing.T) {
	conn := connect(t, testConfig())
	for repeat, want := range map[bool]int64{false: 2, true: 5} {
		c := newClient(t, conn)
		tasks := []*pb.Places{{Places: places(0, 2, 0, 0)}}
		create := &pb.Create{Envs: 1, Files: yard, Starts: places(0, 0), Tasks: tasks}
		spec := must.Get(c.create(create, keys{"map": "yard", "period": 10, "repeat_tasks": repeat})).GetSpec()
		if spec.Map[1] != ".@..@@" {
			t.Errorf("the map is %v", spec.Map)
		}
		must.Get(c.reset(map[uint32]uint64{0: 0}))
		scene := must.Get(c.call(&pb.Request{Kind: &pb.Request_Locate{Locate: &pb.Locate{}}})).GetScene()
		if at, goal := values[int32](scene.Positions), values[int32](scene.Goals); at[0] != 0 || goal[0] != 2 {
			t.Errorf("the robot is on %v and heads for %v", at, goal)
		}
		frame := must.Get(c.step(inOrder(1, 1))).GetTransition().Frame
		if tasks := values[int64](frame.Info["tasks"]); tasks[0] != want {
			t.Errorf("repeat %v: %d tasks, want %d", repeat, tasks[0], want)
		}
	}
}

func TestABadCreateEndsTheStreamWithItsCause(t *testing.T) {
	onServer := filepath.Join(t.TempDir(), "yard.map")
	must.Pass(t, os.WriteFile(onServer, yard["yard"], 0o600))
	conn, inYard := connect(t, testConfig()), keys{"map": "yard"}
	const invalid, exhausted = codes.InvalidArgument, codes.ResourceExhausted
	for _, tc := range []struct {
		create  *pb.Create
		options keys
		code    codes.Code
		cause   string
	}{
		{&pb.Create{}, nil, invalid, "at least one environment"},
		{&pb.Create{Envs: 1, Options: []byte{0xdd, 0xff, 0xff, 0xff, 0xff}}, nil, invalid, "not a msgpack map"},
		{&pb.Create{Envs: 1}, keys{"agent": 5}, invalid, `did you mean "agents"`},
		{&pb.Create{Envs: 1}, keys{"agents": 500}, invalid, "do not fit"},
		{&pb.Create{Envs: 1}, keys{"map": onServer, "agents": 1}, invalid, "neither a file of the client"},
		{&pb.Create{Envs: 1}, keys{"starts": onServer}, invalid, "not a file of the client"},
		{&pb.Create{Envs: 1}, keys{"tasks": onServer}, invalid, "not a file of the client"},
		{&pb.Create{Envs: 1}, keys{"scen": onServer}, invalid, "not a file of the client"},
		{&pb.Create{Envs: 1}, keys{"problem": onServer}, invalid, "a server does not open"},
		{&pb.Create{Envs: 1, Files: map[string][]byte{"yard": {0xff, 0xfe, 0xff}}}, inYard, invalid, "yard"},
		{&pb.Create{Envs: 1, Files: yard, Starts: places(1, 1)}, inYard, invalid,
			"start 0 (row 1, column 1) is blocked"},
		{&pb.Create{Envs: 1, Files: yard, Starts: places(0, 6)}, inYard, invalid, "off the 3x6 map"},
		{&pb.Create{Envs: 1, Files: yard, Starts: places(0, 0, 0, 0)}, inYard, invalid, "the starts"},
		{&pb.Create{Envs: 1, Files: yard, Tasks: []*pb.Places{{Places: places(0, 5)}}}, inYard, invalid, "cut off"},
		{&pb.Create{Envs: 1, Starts: places(0, 0)}, keys{"agents": 2}, invalid,
			"agents is 2, but there are starts for only 1"},
		{&pb.Create{Envs: 1 << 31}, nil, exhausted, "--max-envs"},
		{&pb.Create{Envs: 1}, keys{"agents": 10_001}, exhausted, "--max-agents"},
		{&pb.Create{Envs: 1}, keys{"map": "amazon-4000x4000"}, exhausted, "--max-cells"},
		{&pb.Create{Envs: 1, Files: map[string][]byte{"yard": make([]byte, 5*mebibyte)}},
			inYard, exhausted, "--max-cells"},
		{&pb.Create{Envs: 1}, keys{"orders": 1025}, exhausted, "--max-orders"},
		{&pb.Create{Envs: 1}, keys{"window": "inf"}, exhausted, "--max-window"},
		{&pb.Create{Envs: 4000}, keys{"path_length": 1000}, exhausted, "--max-message"},
		{&pb.Create{Envs: 4000}, keys{"map": "amazon-200x200"}, exhausted, "--max-memory"},
	} {
		c := newClient(t, conn)
		reply, err := c.create(tc.create, tc.options)
		if wantStatus(t, err, tc.code, tc.cause); reply != nil {
			t.Errorf("%s: the stream goes on", tc.cause)
		}
	}
	_, err := newClient(t, conn).reset(nil)
	wantStatus(t, err, codes.FailedPrecondition, "must be a Create")
	if s := describe(t, conn); s.Batches != 0 || s.Envs != 0 || s.ReservedBytes != 0 {
		t.Errorf("refused batches still count: %v", s)
	}
}
