"""The messages of protocol version 1, generated from bridge.proto."""
