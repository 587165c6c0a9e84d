// Package bridge serves batches of environments over gRPC, for the Python
// package in bridge/python and for any other client of bridge/proto. A batch takes priority
// orders (batch.go) or moves (moves.go), or is one run in which the client decides (run.go).
//
// A batch lives exactly as long as the stream that created it, and only that
// stream can reach it. So a client that vanishes leaves nothing behind, and
// batches need no names and no locks.
package bridge
