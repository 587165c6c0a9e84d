"""The client's side of an HTTP/2 connection (RFC 9113) with one stream, on a blocking socket."""

import contextlib
import io
import socket
import struct
from collections.abc import Sequence
from typing import Any

import hpack

_PREFACE = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"

# The types of frames.
_DATA = 0
_HEADERS = 1
_RST_STREAM = 3
_SETTINGS = 4
_PING = 6
_GOAWAY = 7
_WINDOW_UPDATE = 8
_CONTINUATION = 9

# The flags of frames.
_ACK = 0x1
_END_HEADERS = 0x4
_PADDED = 0x8
_PRIORITY = 0x20

# The keys of settings.
_ENABLE_PUSH = 2
_INITIAL_WINDOW_SIZE = 4

_HEAD = struct.Struct(">IBI")  # 24 bits of length and 8 of type, the flags, the stream
_SETTING = struct.Struct(">HI")
_CONNECTION, _STREAM = 0, 1  # the numbers of the two streams
_MAX_FRAME = 16_384  # the protocol's default
_FIRST_WINDOW = 65_535  # the protocol's default
_WINDOW = 1 << 30  # what the server may send unasked


def _frame(kind: int, flags: int, stream: int, payload: bytes = b"") -> bytes:
    return _HEAD.pack(len(payload) << 8 | kind, flags, stream) + payload


def _window_update(stream: int, size: int) -> bytes:
    return _frame(_WINDOW_UPDATE, 0, stream, size.to_bytes(4, "big"))


class _Wire(io.RawIOBase):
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
            self.send(_frame(_PING, 0, _CONNECTION, bytes(8)))
            return self._socket.recv_into(buffer)

    def send(self, data: bytes) -> None:
        pending = memoryview(data)
        with contextlib.suppress(ConnectionError):  # its last words may still be there to read
            while pending:
                pending = pending[self._socket.send(pending) :]

    def close(self) -> None:
        self._socket.close()
        super().close()


class Exchange:
    """One request whose body, like its response's, goes on for as long as it is open.

    Every failure is an OSError.
    """

    def __init__(
        self, connection: socket.socket, timeout: float, headers: Sequence[tuple[str, str]]
    ) -> None:
        self._wire = _Wire(connection, timeout)
        self._reader = io.BufferedReader(self._wire, 1 << 18)
        self._decoder = hpack.Decoder()
        self._block = b""  # the part of a header block that has come so far
        self._room = {_CONNECTION: _FIRST_WINDOW, _STREAM: _FIRST_WINDOW}  # for sending
        self._initial_room = _FIRST_WINDOW
        self._taken = 0  # the bytes received since the last window update
        self._farewell = "it closed the connection"  # the cause to give if the data ends
        settings = _SETTING.pack(_ENABLE_PUSH, 0) + _SETTING.pack(_INITIAL_WINDOW_SIZE, _WINDOW)
        self._wire.send(
            _PREFACE
            + _frame(_SETTINGS, 0, _CONNECTION, settings)
            + _window_update(_CONNECTION, _WINDOW - _FIRST_WINDOW)
            + _frame(_HEADERS, _END_HEADERS, _STREAM, hpack.Encoder().encode(headers))
        )

    def close(self) -> None:
        """Closes this process's copy of the socket. It sends nothing, so a forked child may."""
        self._wire.close()

    def send(self, data: memoryview) -> memoryview:
        """Sends as much as flow control allows, and returns the rest."""
        count = max(0, min(len(data), *self._room.values()))
        self._room = {stream: room - count for stream, room in self._room.items()}
        parts = (data[i : min(i + _MAX_FRAME, count)] for i in range(0, count, _MAX_FRAME))
        self._wire.send(b"".join(_frame(_DATA, 0, _STREAM, bytes(part)) for part in parts))
        return data[count:]

    def receive(self) -> bytes | dict[str, str] | None:
        """Waits for one frame, and returns it if it is a part of the body, or headers."""
        head, flags, stream = _HEAD.unpack(self._read(_HEAD.size))
        length, kind = divmod(head, 256)
        if length > _MAX_FRAME:
            raise ConnectionError("it does not speak gRPC, or wants TLS")
        payload = self._read(length)
        if kind in (_DATA, _HEADERS) and flags & _PADDED:
            payload = payload[1 : length - int.from_bytes(payload[:1], "big")]
        if kind == _DATA:
            self._taken += length
            if self._taken > _WINDOW // 2:
                self._wire.send(b"".join(_window_update(s, self._taken) for s in self._room))
                self._taken = 0
            return payload
        try:
            if kind in (_HEADERS, _CONTINUATION):
                return self._headers(flags, payload)
            self._control(kind, flags, stream, payload)
        except (hpack.HPACKError, struct.error, KeyError) as error:
            raise ConnectionError(f"it sent a malformed frame ({error})") from None
        return None

    def _read(self, length: int) -> bytes:
        data = self._reader.read(length)
        if len(data) < length:
            raise ConnectionError(self._farewell)
        return data

    def _headers(self, flags: int, payload: bytes) -> dict[str, str] | None:
        self._block += payload[5:] if flags & _PRIORITY else payload
        if not flags & _END_HEADERS:
            return None
        block, self._block = self._block, b""
        return {str(name): str(value) for name, value in self._decoder.decode(block)}

    def _control(self, kind: int, flags: int, stream: int, payload: bytes) -> None:
        if kind == _WINDOW_UPDATE:
            self._room[stream] += int.from_bytes(payload, "big")
        elif kind == _SETTINGS and not flags & _ACK:
            room = dict(_SETTING.iter_unpack(payload)).get(_INITIAL_WINDOW_SIZE, self._initial_room)
            self._room[_STREAM] += room - self._initial_room
            self._initial_room = room
            self._wire.send(_frame(_SETTINGS, _ACK, _CONNECTION))
        elif kind == _PING and not flags & _ACK:
            self._wire.send(_frame(_PING, _ACK, _CONNECTION, payload))
        elif kind == _GOAWAY:  # a reply under way may still follow
            self._farewell = "it has shut down"
        elif kind == _RST_STREAM:
            raise ConnectionError("it reset the stream")
