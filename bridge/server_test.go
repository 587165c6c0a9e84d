package bridge

import (
	"context"
	"errors"
	"io"
	"log"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/reflection/grpc_reflection_v1"

	pb "github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

func TestBeyondLoopbackNeedsATokenAndTLS(t *testing.T) {
	for address, local := range map[string]bool{
		"127.0.0.1:1": true, "[::1]:1": true, "localhost:1": true, "unix:": true, "unix:/run/x": true,
		":1": false, "0.0.0.0:1": false, "[::]:1": false, "192.0.2.1:1": false, "localhost.example:1": false,
	} {
		allowed := func(token, pem string, insecure bool) bool {
			config := DefaultConfig()
			config.Listen, config.Token, config.Insecure = address, token, insecure
			config.TLSCert, config.TLSKey = pem, pem
			return config.Validate() == nil
		}
		if allowed("", "", false) != local || allowed("token", "", false) != local ||
			allowed("", "a.pem", false) != local {
			t.Errorf("%s: wrong answer without both a token and TLS", address)
		}
		if !allowed("token", "a.pem", false) || !allowed("", "", true) {
			t.Errorf("%s is refused although protected or waived", address)
		}
	}
}

func TestEveryCallNeedsTheToken(t *testing.T) {
	config := testConfig()
	config.Token = "sesame"
	conn := connect(t, config)
	for given, want := range map[string]codes.Code{
		"": codes.Unauthenticated, "Bearer sesam": codes.Unauthenticated, "Bearer sesame": codes.OK,
	} {
		ctx := metadata.AppendToOutgoingContext(t.Context(), "authorization", given)
		_, err := pb.NewBridgeClient(conn).Status(ctx, &pb.StatusRequest{})
		wantStatus(t, err, want, "")
		_, err = client{must.Get(pb.NewBridgeClient(conn).Batch(ctx))}.create(&pb.Create{Envs: 1}, nil)
		wantStatus(t, err, want, "")
	}
}

func checkHealth(t *testing.T, conn *grpc.ClientConn) grpc_health_v1.HealthCheckResponse_ServingStatus {
	request := &grpc_health_v1.HealthCheckRequest{Service: "rlrhpp.v1.Bridge"}
	return must.Get(grpc_health_v1.NewHealthClient(conn).Check(t.Context(), request)).Status
}

func TestHealthAndReflection(t *testing.T) {
	conn := connect(t, testConfig())
	if health := checkHealth(t, conn); health != grpc_health_v1.HealthCheckResponse_SERVING {
		t.Errorf("health is %v", health)
	}
	stream := must.Get(grpc_reflection_v1.NewServerReflectionClient(conn).ServerReflectionInfo(t.Context()))
	must.Pass(t, stream.Send(&grpc_reflection_v1.ServerReflectionRequest{
		MessageRequest: &grpc_reflection_v1.ServerReflectionRequest_FileContainingSymbol{
			FileContainingSymbol: "rlrhpp.v1.Bridge",
		},
	}))
	if reply := must.Get(stream.Recv()); len(reply.GetFileDescriptorResponse().GetFileDescriptorProto()) != 1 {
		t.Errorf("reflection answers %v", reply)
	}
}

func TestClientsShareTheLimitAndFreeTheirPartHoweverTheyGo(t *testing.T) {
	config := testConfig()
	config.MaxEnvs = 5
	s := must.Get(Listen(config))
	serve(t, s)
	conn, vanishing := dial(t, s), dial(t, s)
	polite := open(t, conn, 2, nil)
	open(t, vanishing, 3, nil)
	_, err := newClient(t, conn).create(&pb.Create{Envs: 1}, nil)
	wantStatus(t, err, codes.ResourceExhausted, "environments: 6 is above the server's limit of 5")

	must.Pass(t, polite.CloseSend())
	if _, err := polite.Recv(); !errors.Is(err, io.EOF) || describe(t, conn).Envs != 3 {
		t.Errorf("after closing: %v, %v", err, describe(t, conn))
	}
	must.Pass(t, vanishing.Close())
	eventually(t, "the vanished client's batch is freed", func() bool { return describe(t, conn).ReservedBytes == 0 })
}

func TestALargeMessageIsRefused(t *testing.T) {
	config := testConfig()
	config.MaxMessage = 1
	_, err := open(t, connect(t, config), 1, nil).restore(map[uint32][]byte{0: make([]byte, mebibyte)})
	wantStatus(t, err, codes.ResourceExhausted, "larger than max")
}

// onStep makes a server call hook as it begins each step.
func onStep(s *Server, hook func(*batch)) {
	s.service.answer = func(b *batch, ctx context.Context, request *pb.Request) (*pb.Reply, error) {
		if request.GetStep() != nil {
			hook(b)
		}
		return b.answer(ctx, request)
	}
}

func TestAPanicEndsOneBatchOnly(t *testing.T) {
	log.SetOutput(io.Discard)
	defer log.SetOutput(os.Stderr)
	s := must.Get(Listen(testConfig()))
	onStep(s, func(b *batch) {
		if len(b.pool.Envs) == 4 {
			b.pool.Results = nil // so each worker of the pool panics
		}
	})
	serve(t, s)
	conn := dial(t, s)
	doomed, bystander := open(t, conn, 4, nil), open(t, conn, 1, nil)
	_, err := doomed.step(inOrder(4, 80))
	wantStatus(t, err, codes.Internal, "index out of range")
	must.Get(bystander.step(inOrder(1, 80)))
	if envs := describe(t, conn).Envs; envs != 1 {
		t.Errorf("%d environments are left, want 1", envs)
	}
}

func TestStoppingFinishesTheStepUnderWay(t *testing.T) {
	s, entered, proceed := must.Get(Listen(testConfig())), make(chan bool), make(chan bool)
	onStep(s, func(*batch) { close(entered); <-proceed })
	stop := serve(t, s)
	conn := dial(t, s)
	busy, idle := open(t, conn, 1, nil), open(t, conn, 1, nil)
	must.Pass(t, busy.Send(&pb.Request{Kind: &pb.Request_Step{Step: inOrder(1, 80)}}))
	<-entered

	stop()
	eventually(t, "health says so", func() bool {
		return checkHealth(t, conn) == grpc_health_v1.HealthCheckResponse_NOT_SERVING
	})
	close(proceed)
	if reply, err := busy.Recv(); reply.GetTransition() == nil {
		t.Errorf("the step under way got %v, %v", reply, err)
	}
	for _, c := range []client{busy, idle} {
		_, err := c.Recv()
		wantStatus(t, err, codes.Unavailable, "shutting down")
	}
}

func TestAPrivateSocketIsClosedToOthersAndRemoved(t *testing.T) {
	config := testConfig()
	config.Listen = "unix:"
	s := must.Get(Listen(config))
	stop := serve(t, s)
	folder := filepath.Dir(strings.TrimPrefix(s.Address(), "unix:"))
	if mode := must.Get(os.Stat(folder)).Mode().Perm(); mode != 0o700 || len(describe(t, dial(t, s)).Layouts) == 0 {
		t.Errorf("the folder has mode %v, or the server lists no layouts", mode)
	}
	stop()
	eventually(t, "the folder is removed", func() bool { _, err := os.Stat(folder); return err != nil })
}

func TestOnlyADeadSocketIsReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	dead := must.Get(net.ListenUnix("unix", &net.UnixAddr{Name: "socket"}))
	dead.SetUnlinkOnClose(false)
	must.Pass(t, errors.Join(dead.Close(), os.WriteFile("file", nil, 0o600)))
	defer must.Get(listen("unix:socket")).Close()
	for _, taken := range []string{"unix:socket", "unix:file"} {
		if _, err := listen(taken); !bad.IsInput(err) {
			t.Errorf("%s: got %v, want a refusal", taken, err)
		}
	}
}
