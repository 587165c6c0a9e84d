"""The frames of HTTP/2 (RFC 9113, sections 4 and 6), and the socket that carries them."""

import contextlib
import io
import socket
import ssl
import struct
from typing import Any

# The types of frames.
DATA = 0
HEADERS = 1
RST_STREAM = 3
SETTINGS = 4
PUSH_PROMISE = 5
PING = 6
GOAWAY = 7
WINDOW_UPDATE = 8
CONTINUATION = 9

# The flags of frames.
ACK = 0x1
END_STREAM = 0x1
END_HEADERS = 0x4
PADDED = 0x8
WITH_PRIORITY = 0x20

# The error codes, from 0 up.
_ERRORS = (
    "NO_ERROR",
    "PROTOCOL_ERROR",
    "INTERNAL_ERROR",
    "FLOW_CONTROL_ERROR",
    "SETTINGS_TIMEOUT",
    "STREAM_CLOSED",
    "FRAME_SIZE_ERROR",
    "REFUSED_STREAM",
    "CANCEL",
    "COMPRESSION_ERROR",
    "CONNECT_ERROR",
    "ENHANCE_YOUR_CALM",
    "INADEQUATE_SECURITY",
    "HTTP_1_1_REQUIRED",
)

HEAD = struct.Struct(">IBI")  # 24 bits of length and 8 of type, the flags, the stream
CONNECTION, STREAM = 0, 1  # the numbers of the two streams
MAX_FRAME = 16_384  # the protocol's default
MAX_NUMBER = 2**31 - 1  # of a stream or a window; the bit above it is reserved

# For each type that a server may send: its streams, and its least and greatest length.
_SHAPES = {
    DATA: ((STREAM,), 0, MAX_FRAME),
    HEADERS: ((STREAM,), 0, MAX_FRAME),
    RST_STREAM: ((STREAM,), 4, 4),
    SETTINGS: ((CONNECTION,), 0, MAX_FRAME),
    PUSH_PROMISE: ((), 0, MAX_FRAME),  # the client has turned pushes off
    PING: ((CONNECTION,), 8, 8),
    GOAWAY: ((CONNECTION,), 8, MAX_FRAME),
    WINDOW_UPDATE: ((CONNECTION, STREAM), 4, 4),
    CONTINUATION: ((STREAM,), 0, MAX_FRAME),
}

_IGNORING_HANG_UP = contextlib.suppress(ConnectionError, ssl.SSLEOFError, ssl.SSLZeroReturnError)


class ProtocolError(ConnectionError):
    """The server broke a rule. `code` is the error to send back."""

    def __init__(self, cause: str, error: str = "PROTOCOL_ERROR") -> None:
        super().__init__(f"it broke the rules of HTTP/2: {cause}")
        self.code = _ERRORS.index(error)


def error_name(code: int) -> str:
    """Returns the protocol's name for an error code."""
    return _ERRORS[code] if code < len(_ERRORS) else f"error {code}"


def pack(kind: int, flags: int, stream: int, payload: bytes | memoryview = b"") -> bytes:
    """Returns a frame."""
    return HEAD.pack(len(payload) << 8 | kind, flags, stream) + payload


def number(payload: bytes) -> int:
    """Returns the stream or the size with which a payload begins."""
    return int.from_bytes(payload[:4], "big") & MAX_NUMBER


def check_shape(kind: int, stream: int, length: int) -> None:
    """Refuses a frame on the wrong stream, or of the wrong length. Unknown types are allowed."""
    streams, least, most = _SHAPES.get(kind) or ((stream,), 0, MAX_FRAME)
    if stream not in streams:
        raise ProtocolError(f"a frame of type {kind} on stream {stream}")
    if not least <= length <= most:
        raise ProtocolError(f"a frame of type {kind} with {length} bytes", "FRAME_SIZE_ERROR")


def unpad(payload: bytes) -> bytes:
    """Returns the content of a padded frame, whose first byte counts the padding."""
    if not payload or payload[0] >= len(payload):
        raise ProtocolError("more padding than frame")
    return payload[1 : len(payload) - payload[0]]


class Wire(io.RawIOBase):
    """A socket that waits for as long as the server answers pings."""

    def __init__(self, connection: socket.socket, timeout: float) -> None:
        self._socket = connection
        connection.settimeout(timeout / 2)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return self._socket.recv_into(buffer)
        except TimeoutError:
            self.send(pack(PING, 0, CONNECTION, bytes(8)))
            return self._socket.recv_into(buffer)

    def send(self, data: bytes | bytearray) -> None:
        pending = memoryview(data)
        # If the server has hung up, its last words may still be there to read.
        with _IGNORING_HANG_UP:
            while pending:
                pending = pending[self._socket.send(pending) :]

    def close(self) -> None:
        self._socket.close()
        super().close()
