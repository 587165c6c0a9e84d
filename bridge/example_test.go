package bridge_test

import (
	"context"
	"fmt"
	"log"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/rlrhpp/rlrhpp/bridge"
	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
)

func Example() {
	config := bridge.DefaultConfig()
	config.Listen = "127.0.0.1:0"
	server, err := bridge.Listen(config)
	if err != nil {
		log.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	go func() { _ = server.Serve(ctx) }()

	plain := grpc.WithTransportCredentials(insecure.NewCredentials())
	conn, err := grpc.NewClient(server.Address(), grpc.WithNoProxy(), plain)
	if err != nil {
		log.Fatal(err)
	}
	defer conn.Close()
	stream, err := bridgepb.NewBridgeClient(conn).Batch(ctx)
	if err != nil {
		log.Fatal(err)
	}
	_ = stream.Send(&bridgepb.Request{Kind: &bridgepb.Request_Create{Create: &bridgepb.Create{Envs: 4}}})
	reply, err := stream.Recv()
	observation := reply.GetSpec().GetObservation()
	fmt.Println(observation.GetType(), observation.GetShape(), err)
	// Output: INT32 [80 40] <nil>
}
