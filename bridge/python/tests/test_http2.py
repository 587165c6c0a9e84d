"""The package's own transport, against grpcio's server: a second, independent peer."""

import os
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

import rlrhpp
from rlrhpp import _http2
from rlrhpp._endpoint import Endpoint
from rlrhpp._stream import Stream


def echo(requests, context):
    for request in requests:
        if request == b"refuse":
            context.abort(grpc.StatusCode.INVALID_ARGUMENT, "100% wrong: é")
        if request == b"slow":
            time.sleep(2.5)
        yield request


@pytest.fixture
def endpoint():
    handler = {"Echo": grpc.stream_stream_rpc_method_handler(echo)}
    options = [("grpc.max_receive_message_length", -1), ("grpc.http2.max_ping_strikes", 0)]
    with ThreadPoolExecutor(1) as pool:
        server = grpc.server(
            pool, [grpc.method_handlers_generic_handler("test", handler)], options=options
        )
        port = server.add_insecure_port("127.0.0.1:0")
        server.start()
        yield Endpoint(f"127.0.0.1:{port}", None, tls=False, timeout=2)
        server.stop(0).wait()


def test_messages_of_any_size_pass_flow_control_both_ways(endpoint, monkeypatch):
    monkeypatch.setattr(_http2, "_WINDOW", 1 << 17)
    stream = Stream(endpoint, "/test/Echo")
    for size in 0, 1, 16_379, 16_380, 65_536, 9_000_000, 3:
        message = os.urandom(size)
        assert stream.call(message) == message


def test_a_reply_may_take_longer_than_the_timeout(endpoint):
    assert Stream(endpoint, "/test/Echo").call(b"slow") == b"slow"


def test_a_status_ends_the_stream_for_good(endpoint):
    stream = Stream(endpoint, "/test/Echo")
    for message in b"refuse", b"more":
        with pytest.raises(rlrhpp.RefusedError, match="100% wrong: é"):
            stream.call(message)
