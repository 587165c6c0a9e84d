"""The transport against scripted servers, which send what a real one seldom does."""

import contextlib
import socket
import struct
import threading

import hpack
import pytest
from support import make

import rlrhpp
from rlrhpp._endpoint import Endpoint
from rlrhpp._stream import Stream

DATA, HEADERS, PRIORITY, RST_STREAM, SETTINGS, PUSH_PROMISE, PING, GOAWAY = range(8)
WINDOW_UPDATE, CONTINUATION = 8, 9
END_STREAM, END_HEADERS, PADDED, WITH_PRIORITY = 0x1, 0x4, 0x8, 0x20
GRPC = {":status": "200", "content-type": "application/grpc"}


def frame(kind, payload=b"", flags=0, stream=1):
    return struct.pack(">IBI", len(payload) << 8 | kind, flags, stream) + payload


def block(fields):
    return hpack.Encoder().encode(list(fields.items()))


def headers(fields, flags=0):
    return frame(HEADERS, block(fields), END_HEADERS | flags)


def message(content):
    return struct.pack(">BI", 0, len(content)) + content


def words(*values):
    return struct.pack(f">{len(values)}I", *values)


def setting(key, value):
    return frame(SETTINGS, struct.pack(">HI", key, value), stream=0)


HELLO = frame(SETTINGS, stream=0)
OPEN = HELLO + headers(GRPC)
REPLY = frame(DATA, message(b"reply"))


class Peer:
    """Sends a script to one client, and then listens until that hangs up."""

    def __init__(self, script):
        self.heard = b""
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.listener.settimeout(10)
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        self.thread = threading.Thread(target=self.play, args=[script])
        self.thread.start()

    def play(self, script):
        with self.listener, contextlib.suppress(OSError), self.listener.accept()[0] as connection:
            connection.settimeout(10)
            connection.sendall(script)
            while data := connection.recv(1 << 16):
                self.heard += data

    def frames(self):
        """Returns the type, flags and payload of each frame that the client sent."""
        self.thread.join()
        found, rest = [], self.heard[24:]
        while rest:
            end = 9 + int.from_bytes(rest[:3], "big")
            found.append((rest[3], rest[4], rest[9:end]))
            rest = rest[end:]
        return found


def stream_to(peer, token=None):
    endpoint = Endpoint(peer.address, token, tls=False, timeout=2)
    return contextlib.closing(Stream(endpoint, "/test/Echo"))


FAULTS = {
    "ended the call without a gRPC status": [
        HELLO + headers(GRPC, END_STREAM),
        OPEN + frame(DATA, flags=END_STREAM),
        OPEN + frame(DATA, message(b"reply")[:-1], END_STREAM),
        OPEN + headers({"note": "none"}, END_STREAM),
        OPEN + headers({"grpc-status": "fine"}, END_STREAM),
    ],
    "ended the call without a reply": [OPEN + headers({"grpc-status": "0"}, END_STREAM)],
    r"busy \(gRPC status 14\)": [
        HELLO + headers({**GRPC, "grpc-status": "14", "grpc-message": "busy"}, END_STREAM),
        HELLO + headers({":status": "503", "grpc-status": "14", "grpc-message": "busy"}, 1),
        OPEN + headers({"grpc-status": "14", "grpc-message": b"%zz\xff busy"}, END_STREAM),
    ],
    "did not take the call": [HELLO + frame(GOAWAY, words(0, 0), stream=0)],
    "ENHANCE_YOUR_CALM: too_many_pings": [
        OPEN + frame(GOAWAY, words(1, 11) + b"too_many_pings", stream=0)
    ],
    r"reset the stream \(REFUSED_STREAM\)": [HELLO + frame(RST_STREAM, words(7))],
    r"reset the stream \(error 99\)": [OPEN + frame(RST_STREAM, words(99))],
    "HTTP status 502": [HELLO + headers({":status": "502"})],
    "'text/html', not gRPC": [
        HELLO + headers({**GRPC, "content-type": "text/html"}) + frame(DATA, b"<html>")
    ],
    "'application/grpc-web', not gRPC": [
        HELLO + headers({**GRPC, "content-type": "application/grpc-web"}) + REPLY
    ],
    "a reply of 500000000 bytes": [OPEN + frame(DATA, b"\0" + words(500_000_000))],
    "compressed": [OPEN + frame(DATA, b"\1" + words(1) + b"x")],
    "more than one reply": [OPEN + frame(DATA, 2 * message(b"reply"))],
    "speaks HTTP/1": [b"HTTP/1.1 400 Bad Request\r\n\r\n"],
    "does not speak HTTP/2": [b"SSH-2.0-mock\r\n", headers(GRPC) + REPLY],
    "broke the rules of HTTP/2": [
        HELLO + REPLY,
        OPEN + headers({"grpc-status": "0"}),
        OPEN + frame(DATA, message(b"reply"), stream=3),
        OPEN + frame(DATA, message(b"reply"), stream=0),
        OPEN + frame(DATA, bytes(16_385)),
        OPEN + frame(DATA, b"\x09abc", PADDED),
        OPEN + frame(DATA, b"", PADDED),
        OPEN + frame(PUSH_PROMISE, words(2), END_HEADERS),
        OPEN + frame(CONTINUATION, b"", END_HEADERS),
        OPEN + frame(PING, b"short", stream=0),
        OPEN + frame(PING, bytes(8)),
        OPEN + frame(RST_STREAM, b"\0"),
        OPEN + frame(GOAWAY, b"\0", stream=0),
        OPEN + frame(WINDOW_UPDATE, words(0)),
        OPEN + frame(WINDOW_UPDATE, words(2**31 - 1)),
        OPEN + frame(SETTINGS, b"\0", stream=0),
        OPEN + frame(SETTINGS, bytes(6), flags=1, stream=0),
        OPEN + setting(2, 1),
        OPEN + setting(4, 2**31),
        OPEN + setting(5, 100),
        HELLO + frame(HEADERS, block(GRPC)) + REPLY,
        HELLO + frame(HEADERS, b"\xff\xff\xff", END_HEADERS),
        HELLO + frame(HEADERS) + 5 * frame(CONTINUATION, bytes(16_384)),
        HELLO + headers({"content-type": "application/grpc"}),
    ],
}
CASES = [
    pytest.param(script, cause, id=f"{cause} {i}")
    for cause, scripts in FAULTS.items()
    for i, script in enumerate(scripts)
]


@pytest.mark.parametrize(("script", "cause"), CASES)
def test_a_fault_is_named_without_waiting_for_more(script, cause):
    with stream_to(Peer(script)) as stream:
        for _ in range(2):
            with pytest.raises(rlrhpp.ServerError, match=cause) as caught:
                stream.call(b"request")
    assert "TLS" not in str(caught.value) or not script.startswith(HELLO)


LEGAL = {
    "a graceful GOAWAY": OPEN + frame(GOAWAY, words(2**31 - 1, 0), stream=0) + REPLY,
    "an interim response": HELLO + headers({":status": "103"}) + headers(GRPC) + REPLY,
    "a subtype": HELLO + headers({**GRPC, "content-type": "application/grpc+proto"}) + REPLY,
    "unknown frames": OPEN + frame(77, b"?", stream=5) + frame(PRIORITY, bytes(5)) + REPLY,
    "an unknown setting": OPEN + setting(99, 1) + REPLY,
    "reserved bits": OPEN + frame(WINDOW_UPDATE, words(2**31 + 1), stream=2**31 + 1) + REPLY,
    "a byte a frame": OPEN + b"".join(frame(DATA, bytes([byte])) for byte in message(b"reply")),
    "padding": OPEN + frame(DATA, b"\2" + message(b"reply") + bytes(2), PADDED),
    "the end with the reply": OPEN + frame(DATA, message(b"reply"), END_STREAM),
    "headers in pieces": HELLO
    + frame(HEADERS, b"\1" + bytes(5) + block(GRPC)[:3] + b"\0", PADDED | WITH_PRIORITY)
    + frame(CONTINUATION, block(GRPC)[3:], END_HEADERS | WITH_PRIORITY)
    + REPLY,
}


@pytest.mark.parametrize("name", LEGAL)
def test_what_the_protocol_allows_is_taken(name):
    with stream_to(Peer(LEGAL[name])) as stream:
        assert stream.call(b"request") == b"reply"


def test_an_end_is_noticed_while_a_request_waits_for_room():
    peer = Peer(HELLO + headers(GRPC, END_STREAM))
    with stream_to(peer) as stream, pytest.raises(rlrhpp.ServerError, match="ended the call"):
        stream.call(bytes(100_000))
    assert sum(len(payload) for kind, _, payload in peer.frames() if kind == DATA) == 65_535


def test_the_client_acknowledges_and_says_why_it_leaves():
    peer = Peer(OPEN + frame(PING, b"12345678", stream=0) + setting(5, 100))
    with stream_to(peer) as stream, pytest.raises(rlrhpp.ServerError):
        stream.call(b"request")
    goodbye = (GOAWAY, 0, words(0, 1))
    assert peer.frames()[-3:] == [(SETTINGS, 1, b""), (PING, 1, b"12345678"), goodbye]


def test_long_headers_are_sent_in_several_frames():
    peer, token = Peer(OPEN + REPLY), "x" * 30_000
    with stream_to(peer, token) as stream:
        stream.call(b"request")
    pieces = [found for found in peer.frames() if found[0] in (HEADERS, CONTINUATION)]
    assert [piece[:2] for piece in pieces] == [(HEADERS, 0), (CONTINUATION, END_HEADERS)]
    fields = hpack.Decoder().decode(b"".join(piece[2] for piece in pieces))
    assert dict(fields)["authorization"] == f"Bearer {token}"


@pytest.mark.parametrize("content", [b"\xff\xff", b""])
def test_a_reply_of_another_service_is_named(content):
    peer = Peer(OPEN + frame(DATA, message(content)))
    with pytest.raises(rlrhpp.ServerError, match="not a reply of rlrhpp"):
        make(address=peer.address, timeout=2)
