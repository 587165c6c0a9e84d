"""The client's side of an HTTP/2 connection (RFC 9113) with one stream, on a blocking socket."""

import contextlib
import io
import socket
import struct
from collections.abc import Sequence

import hpack

from rlrhpp import _frames as frames
from rlrhpp._frames import CONNECTION, MAX_FRAME, STREAM, ProtocolError, pack

_PREFACE = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"

# The keys of settings, and the values that a server may give them.
_ENABLE_PUSH = 2
_INITIAL_WINDOW_SIZE = 4
_MAX_FRAME_SIZE = 5
_ALLOWED = {
    _ENABLE_PUSH: range(1),
    _INITIAL_WINDOW_SIZE: range(frames.MAX_NUMBER + 1),
    _MAX_FRAME_SIZE: range(MAX_FRAME, 1 << 24),
}

_SETTING = struct.Struct(">HI")
_FIRST_WINDOW = 65_535  # the protocol's default
_WINDOW = 1 << 30  # what the server may send unasked
_MAX_HEADERS = 1 << 16  # the bytes of one block, packed or unpacked

# A proxy resets a stream for its own reasons, and does not say which.
_PROXY_LIMITS = (
    "a proxy does that when it loses the server or reaches a limit, such as nginx's "
    "client_max_body_size, client_body_timeout or grpc_read_timeout"
)


def _window_update(stream: int, size: int) -> bytes:
    return pack(frames.WINDOW_UPDATE, 0, stream, size.to_bytes(4, "big"))


def _request(headers: Sequence[tuple[str, str]]) -> bytes:
    """Returns the frames that open the stream. No proxy may index a header: one is the token."""
    block = hpack.Encoder().encode(hpack.NeverIndexedHeaderTuple(*pair) for pair in headers)
    packed = b""
    for start in range(0, len(block), MAX_FRAME):
        end = start + MAX_FRAME
        kind = frames.CONTINUATION if start else frames.HEADERS
        flags = frames.END_HEADERS if end >= len(block) else 0
        packed += pack(kind, flags, STREAM, block[start:end])
    return packed


class Exchange:
    """One request whose body, like its response's, goes on for as long as it is open.

    Every failure is an OSError.

    Attributes:
        greeted: Whether the server has shown that it speaks HTTP/2.
        ended: Whether the response is complete.
    """

    def __init__(
        self, connection: socket.socket, timeout: float, headers: Sequence[tuple[str, str]]
    ) -> None:
        self.greeted = False
        self.ended = False
        self._wire = frames.Wire(connection, timeout)
        self._reader = io.BufferedReader(self._wire, 1 << 18)
        self._decoder = hpack.Decoder(_MAX_HEADERS)
        self._responded = False  # whether the response's headers have come
        self._room = {CONNECTION: _FIRST_WINDOW, STREAM: _FIRST_WINDOW}  # for sending
        self._initial_room = _FIRST_WINDOW
        self._taken = 0  # the bytes received since the last window update
        self._farewell = "it closed the connection"  # the cause to give if the data ends
        settings = _SETTING.pack(_ENABLE_PUSH, 0) + _SETTING.pack(_INITIAL_WINDOW_SIZE, _WINDOW)
        self._wire.send(
            _PREFACE
            + pack(frames.SETTINGS, 0, CONNECTION, settings)
            + _window_update(CONNECTION, _WINDOW - _FIRST_WINDOW)
            + _request(headers)
        )

    def close(self) -> None:
        """Closes this process's copy of the socket. It sends nothing, so a forked child may."""
        self._wire.close()

    def send(self, data: memoryview) -> memoryview:
        """Sends as much as flow control allows, and returns the rest."""
        count = max(0, min(len(data), self._room[CONNECTION], self._room[STREAM]))
        self._room[CONNECTION] -= count
        self._room[STREAM] -= count
        packed = bytearray()
        for start in range(0, count, MAX_FRAME):
            packed += pack(frames.DATA, 0, STREAM, data[start : min(start + MAX_FRAME, count)])
        self._wire.send(packed)
        return data[count:]

    def receive(self) -> bytes | dict[str, str] | None:
        """Waits for one frame, and returns it if it is a part of the body, headers or trailers."""
        try:
            kind, flags, stream, payload = self._read_frame()
            if kind == frames.DATA:
                return self._data(flags, payload)
            if kind == frames.HEADERS:
                return self._headers(flags, payload)
            self._control(kind, flags, stream, payload)
        except ProtocolError as error:
            with contextlib.suppress(OSError):
                self._wire.send(
                    pack(frames.GOAWAY, 0, CONNECTION, struct.pack(">II", 0, error.code))
                )
            raise
        return None

    def _read(self, length: int) -> bytes:
        data = self._reader.read(length)
        if len(data) < length:
            raise ConnectionError(self._farewell)
        return data

    def _read_frame(self) -> tuple[int, int, int, bytes]:
        """Returns the type, flags, stream and payload of the next frame."""
        head = self._read(frames.HEAD.size)
        length_and_kind, flags, stream = frames.HEAD.unpack(head)
        length, kind = divmod(length_and_kind, 256)
        stream &= frames.MAX_NUMBER
        if not self.greeted:
            if head.startswith(b"HTTP/1"):
                raise ConnectionError("it speaks HTTP/1, but gRPC needs HTTP/2")
            if kind != frames.SETTINGS or stream != CONNECTION:
                raise ConnectionError("it does not speak HTTP/2")
            self.greeted = True
        frames.check_shape(kind, stream, length)
        return kind, flags, stream, self._read(length)

    def _data(self, flags: int, payload: bytes) -> bytes:
        if not self._responded:
            raise ProtocolError("a body before the headers")
        self.ended = bool(flags & frames.END_STREAM)
        self._taken += len(payload)
        if self._taken > _WINDOW // 2:
            self._wire.send(b"".join(_window_update(s, self._taken) for s in self._room))
            self._taken = 0
        return frames.unpad(payload) if flags & frames.PADDED else payload

    def _headers(self, flags: int, payload: bytes) -> dict[str, str] | None:
        fields = self._decode(self._read_block(flags, payload))
        self.ended = bool(flags & frames.END_STREAM)
        if self._responded:
            if not self.ended or ":status" in fields:
                raise ProtocolError("headers in the middle of the response")
        elif ":status" not in fields:
            raise ProtocolError("a response without a status")
        elif fields[":status"].startswith("1"):  # an interim response
            return None
        self._responded = True
        return fields

    def _read_block(self, flags: int, payload: bytes) -> bytes:
        """Returns the header block that a frame begins, with the frames that continue it."""
        block = frames.unpad(payload) if flags & frames.PADDED else payload
        if flags & frames.WITH_PRIORITY:
            block = block[5:]
        received = len(payload)
        while not flags & frames.END_HEADERS:
            kind, flags, _, payload = self._read_frame()
            if kind != frames.CONTINUATION:
                raise ProtocolError("a frame in the middle of the headers")
            received += frames.HEAD.size + len(payload)
            if received > _MAX_HEADERS:
                raise ProtocolError(f"headers above {_MAX_HEADERS} bytes", "ENHANCE_YOUR_CALM")
            block += payload
        return block

    def _decode(self, block: bytes) -> dict[str, str]:
        try:
            pairs = self._decoder.decode(block, raw=True)
        except hpack.HPACKError as error:
            raise ProtocolError(f"unreadable headers ({error})", "COMPRESSION_ERROR") from None
        return {_text(name): _text(value) for name, value in pairs}

    def _control(self, kind: int, flags: int, stream: int, payload: bytes) -> None:
        if kind == frames.WINDOW_UPDATE:
            if not frames.number(payload):
                raise ProtocolError("a window update of 0")
            self._widen(stream, frames.number(payload))
        elif kind == frames.SETTINGS:
            self._settings(flags, payload)
        elif kind == frames.PING and not flags & frames.ACK:
            self._wire.send(pack(frames.PING, frames.ACK, CONNECTION, payload))
        elif kind == frames.GOAWAY:
            self._go_away(payload)
        elif kind == frames.RST_STREAM:
            error = frames.error_name(int.from_bytes(payload, "big"))
            raise ConnectionError(f"it reset the stream ({error}); {_PROXY_LIMITS}")
        elif kind == frames.CONTINUATION:
            raise ProtocolError("a continuation of no headers")

    def _widen(self, stream: int, size: int) -> None:
        self._room[stream] += size
        if self._room[stream] > frames.MAX_NUMBER:
            raise ProtocolError("a window above 2**31 - 1", "FLOW_CONTROL_ERROR")

    def _settings(self, flags: int, payload: bytes) -> None:
        acknowledges = flags & frames.ACK
        if len(payload) % _SETTING.size or (acknowledges and payload):
            raise ProtocolError(f"settings of {len(payload)} bytes", "FRAME_SIZE_ERROR")
        if acknowledges:
            return
        for key, value in _SETTING.iter_unpack(payload):
            if key in _ALLOWED and value not in _ALLOWED[key]:
                error = "FLOW_CONTROL_ERROR" if key == _INITIAL_WINDOW_SIZE else "PROTOCOL_ERROR"
                raise ProtocolError(f"the value {value} for setting {key}", error)
            if key == _INITIAL_WINDOW_SIZE:
                self._widen(STREAM, value - self._initial_room)
                self._initial_room = value
        self._wire.send(pack(frames.SETTINGS, frames.ACK, CONNECTION))

    def _go_away(self, payload: bytes) -> None:
        """Goes on only if the server leaves in peace, and will finish this stream first."""
        last_stream = frames.number(payload)
        code = int.from_bytes(payload[4:8], "big")
        if code:
            cause = f"{frames.error_name(code)}: {_text(payload[8:200])}".removesuffix(": ")
            raise ConnectionError(f"it ended the connection ({cause})")
        if last_stream < STREAM:
            raise ConnectionError("it is shutting down, and did not take the call")
        self._farewell = "it has shut down"


def _text(value: bytes | str) -> str:
    return value if isinstance(value, str) else value.decode(errors="replace")
