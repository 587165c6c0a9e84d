package bridge

import (
	"context"
	"crypto/subtle"
	"crypto/tls"
	"errors"
	"math"
	"net"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/tap"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

const (
	// A stopping server waits drainTime for the requests under way, and then
	// flushTime for its clients to read the replies and hang up.
	drainTime = 8 * time.Second
	flushTime = time.Second
	// flowWindow lets a batch of actions arrive without a round trip for flow control.
	flowWindow = 4 * mebibyte
)

// Server is the gRPC server, with the standard health and reflection services.
type Server struct {
	listener net.Listener
	grpc     *grpc.Server
	health   *health.Server
	service  *service
}

// Listen opens the address of a config. Clients may connect from now on, and are answered once Serve runs.
func Listen(config Config) (*Server, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	options, err := serverOptions(config)
	if err != nil {
		return nil, err
	}
	listener, err := listen(config.Listen)
	if err != nil {
		return nil, err
	}
	s := &Server{
		listener: listener,
		grpc:     grpc.NewServer(options...),
		health:   health.NewServer(),
		service:  newService(config),
	}
	bridgepb.RegisterBridgeServer(s.grpc, s.service)
	grpc_health_v1.RegisterHealthServer(s.grpc, s.health)
	s.health.SetServingStatus(bridgepb.Bridge_ServiceDesc.ServiceName, grpc_health_v1.HealthCheckResponse_SERVING)
	reflection.Register(s.grpc)
	return s, nil
}

// Address returns where clients find the server, with the port or socket that was chosen.
func (s *Server) Address() string {
	if s.listener.Addr().Network() == "unix" {
		return unixScheme + s.listener.Addr().String()
	}
	return s.listener.Addr().String()
}

// Serve answers clients until ctx ends. Then it drains: each request under way
// gets its reply, and each batch ends with the status Unavailable.
func (s *Server) Serve(ctx context.Context) error {
	failed := make(chan error, 1)
	go func() { failed <- s.grpc.Serve(s.listener) }()
	select {
	case err := <-failed:
		s.grpc.Stop()
		return err
	case <-ctx.Done():
	}
	s.health.Shutdown()
	cutOff := time.AfterFunc(drainTime, s.grpc.Stop)
	defer cutOff.Stop()
	s.service.drain()
	cutOff.Reset(flushTime)
	s.grpc.GracefulStop()
	if err := <-failed; !errors.Is(err, grpc.ErrServerStopped) {
		return err
	}
	return nil
}

func serverOptions(config Config) ([]grpc.ServerOption, error) {
	options := []grpc.ServerOption{
		grpc.MaxRecvMsgSize(config.MaxMessage * mebibyte),
		grpc.MaxSendMsgSize(config.MaxMessage * mebibyte),
		grpc.StaticStreamWindowSize(flowWindow),
		grpc.StaticConnWindowSize(flowWindow),
		grpc.WriteBufferSize(256 << 10),
		grpc.ConnectionTimeout(20 * time.Second),
		// A client may ping to see that the server lives. It is never pinged, so
		// it may train, or rest in a debugger, for any time between two steps.
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{
			MinTime:             time.Millisecond,
			PermitWithoutStream: true,
		}),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: math.MaxInt64}),
	}
	if config.Token != "" {
		options = append(options, grpc.InTapHandle(requireToken(config.Token)))
	}
	if config.TLSCert != "" {
		certificate, err := tls.LoadX509KeyPair(config.TLSCert, config.TLSKey)
		if err != nil {
			return nil, bad.Input("cannot use the TLS certificate: %w", err)
		}
		options = append(options, grpc.Creds(credentials.NewServerTLSFromCert(&certificate)))
	}
	return options, nil
}

// requireToken refuses a call by its headers, before any of its messages is read.
func requireToken(token string) tap.ServerInHandle {
	want := []byte("Bearer " + token)
	return func(ctx context.Context, call *tap.Info) (context.Context, error) {
		given := call.Header.Get("authorization")
		if len(given) == 1 && subtle.ConstantTimeCompare([]byte(given[0]), want) == 1 {
			return ctx, nil
		}
		return ctx, status.Error(codes.Unauthenticated, "the token is missing or wrong")
	}
}
