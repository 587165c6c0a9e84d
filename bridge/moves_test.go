package bridge

import (
	"slices"
	"testing"

	"github.com/vmihailenco/msgpack/v5"
	"google.golang.org/grpc/codes"

	pb "github.com/rlrhpp/rlrhpp/bridge/bridgepb"

	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

func packedCreate(options keys) *pb.Create {
	return &pb.Create{Options: must.Get(msgpack.Marshal(options))}
}

func createMoves(envs uint32, parts ...keys) *pb.Request {
	create := &pb.CreateMoves{Envs: envs}
	for _, options := range parts {
		create.Parts = append(create.Parts, packedCreate(options))
	}
	return &pb.Request{Kind: &pb.Request_CreateMoves{CreateMoves: create}}
}

func answer(a *pb.Answer) *pb.Request { return &pb.Request{Kind: &pb.Request_Answer{Answer: a}} }

func consult(options keys) *pb.Request {
	return &pb.Request{Kind: &pb.Request_Consult{Consult: &pb.Consult{Options: must.Get(msgpack.Marshal(options))}}}
}

func TestARefusedRequestChangesNoEnvironmentOfMoves(t *testing.T) {
	c := newClient(t, connect(t, testConfig()))
	must.Get(c.call(createMoves(2, keys{"agents": 2}, keys{"agents": 1, "task_pool": 2})))
	step := func(moves *pb.Array) *pb.Request {
		return &pb.Request{Kind: &pb.Request_Step{Step: &pb.Step{Moves: moves}}}
	}
	assign := func(env uint32, tasks ...int32) *pb.Request {
		schedules := map[uint32]*pb.Schedule{1: {Tasks: []int32{-1}}, env: {Tasks: tasks}}
		return &pb.Request{Kind: &pb.Request_Assign{Assign: &pb.Assign{Schedules: schedules}}}
	}
	for _, early := range []*pb.Request{step(array([]uint8{0, 0, 0, 0}, 2, 2)), assign(1, 0)} {
		_, err := c.call(early)
		wantStatus(t, err, codes.FailedPrecondition, "reset first")
	}
	must.Get(c.reset(map[uint32]uint64{0: 0, 1: 1}))
	before := c.snapshot()
	for cause, request := range map[string]*pb.Request{
		"environment 1: robot 0": step(array([]uint8{1, 1, 5, 0}, 2, 2)),
		"must be UINT8 [2 2]":    step(array([]int32{0, 0, 0, 0}, 2, 2)),
		"in 0 bytes":             step(nil),
		"set task_pool":          assign(0, 0, 1),
		"no environment 2":       assign(2, 0),
		"the pool has 2":         assign(1, 2),
		"shipped policy":         consult(keys{"solver": "rl", "policy": t.TempDir()}),
		"not of its expert":      consult(keys{"threads": 2}),
		"not free":               {Kind: &pb.Request_Measure{Measure: &pb.Measure{Cells: []int32{-1}}}},
		"no environment 7":       {Kind: &pb.Request_Measure{Measure: &pb.Measure{Env: 7}}},
	} {
		_, err := c.call(request)
		wantStatus(t, err, codes.InvalidArgument, cause)
	}
	for _, foreign := range []*pb.Request{answer(nil), {Kind: &pb.Request_Share{Share: &pb.Share{}}}} {
		_, err := c.call(foreign)
		wantStatus(t, err, codes.Unimplemented, "")
	}
	for i, state := range c.snapshot() {
		if !slices.Equal(state, before[i]) {
			t.Errorf("environment %d has changed", i)
		}
	}
}

func TestMovesAndRunsKeepToTheLimits(t *testing.T) {
	config := testConfig()
	config.MaxEnvs, config.MaxAgents, config.MaxMessage = 4, 100, 1
	conn := connect(t, config)
	run := func(options keys) *pb.Request {
		return &pb.Request{Kind: &pb.Request_CreateRun{CreateRun: &pb.CreateRun{Create: packedCreate(options)}}}
	}
	for flag, requests := range map[string][]*pb.Request{
		"max-envs":    {createMoves(5, keys{})},
		"max-agents":  {createMoves(2, keys{}, keys{"agents": 101}), run(keys{"agents": 101})},
		"max-message": {createMoves(1, keys{"radius": 64})},
		"max-window":  {run(keys{"window": "inf"})},
	} {
		for _, request := range requests {
			_, err := newClient(t, conn).call(request)
			wantStatus(t, err, codes.ResourceExhausted, flag)
		}
	}
	for cause, options := range map[string]keys{"policy": {"policy": t.TempDir()}, "guide": {"guide": t.TempDir()}} {
		_, err := newClient(t, conn).call(run(options))
		wantStatus(t, err, codes.InvalidArgument, cause)
	}
	eventually(t, "all is freed", func() bool { return describe(t, conn).ReservedBytes == 0 })
}

func TestARunThatIsLeftHalfwayIsFreed(t *testing.T) {
	conn := connect(t, testConfig())
	c := newClient(t, conn)
	create := &pb.CreateRun{Create: packedCreate(keys{"agents": 2}), Solves: true, Name: "mine"}
	must.Get(c.call(&pb.Request{Kind: &pb.Request_CreateRun{CreateRun: create}}))
	must.Get(c.call(answer(&pb.Answer{})))
	waits := &pb.Answer{Kind: &pb.Answer_Moves{Moves: array([]uint8{0, 0}, 2)}}
	question := must.Get(c.call(answer(waits))).GetQuestion()
	if question.GetTime() != 1 || describe(t, conn).Batches != 1 {
		t.Fatalf("the second question is %v", question)
	}
	must.Pass(t, c.CloseSend())
	eventually(t, "the run is freed", func() bool { return describe(t, conn).Batches == 0 })
}
