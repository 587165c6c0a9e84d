"""One gRPC stream.

It does not use grpcio, which cannot connect in a process that was forked while
a stream was open. With no threads and no global state, a stream is as safe in a
forked, spawned or interrupted process as a socket is.
"""

import struct
from urllib.parse import unquote

from rlrhpp._endpoint import Endpoint
from rlrhpp._errors import ServerError, from_status
from rlrhpp._http2 import Exchange

_PREFIX = struct.Struct(">?I")  # of each message: whether it is compressed, and its length


class Stream:
    """A call in which each message gets one reply. After one failure, every use repeats it."""

    def __init__(self, endpoint: Endpoint, method: str) -> None:
        headers = [
            (":method", "POST"),
            (":scheme", "https" if endpoint.tls else "http"),
            (":path", method),
            (":authority", endpoint.authority),
            ("content-type", "application/grpc"),
            ("te", "trailers"),
        ]
        if endpoint.token:
            headers.append(("authorization", f"Bearer {endpoint.token.strip()}"))
        self._endpoint = endpoint
        self._failure: Exception | None = None
        self._reply = memoryview(bytearray())  # fresh memory for each one would cost page faults
        self._exchange = Exchange(endpoint.connect(), endpoint.timeout, headers)

    def close(self) -> None:
        """Ends the stream, unless another process holds it too."""
        self._exchange.close()

    def call(self, message: bytes) -> memoryview:
        """Sends a message and returns the reply, which the next call overwrites.

        It waits for as long as the server shows signs of life.
        """
        if not self._failure:
            try:
                return self._call(message)
            except _Ended as end:
                self._failure = from_status(*end.args)
            except OSError as error:
                self._failure = ServerError(
                    f"lost the server at {self._endpoint.address}: {self._explain(error)}"
                )
        raise self._failure

    def _explain(self, error: OSError) -> str:
        if isinstance(error, TimeoutError):
            return f"it has not answered for {self._endpoint.timeout:g} s"
        if not self._reply and not self._endpoint.tls:  # before the first reply
            return f"{error} (if it uses TLS, give the option tls)"
        return str(error)

    def _call(self, message: bytes) -> memoryview:
        unsent = memoryview(_PREFIX.pack(False, len(message)) + message)
        unsent = self._exchange.send(unsent)
        while unsent:
            self._receive()  # until flow control allows more
            unsent = self._exchange.send(unsent)
        return self._read_reply()

    def _read_reply(self) -> memoryview:
        start = b""
        while len(start) < _PREFIX.size:
            start += self._receive()
        size = _PREFIX.size + _PREFIX.unpack_from(start)[1]
        if size > len(self._reply):
            self._reply = memoryview(bytearray(size))
            _keep_heap_for(4 * size)
        filled = 0
        part = start
        while filled + len(part) < size:
            self._reply[filled : filled + len(part)] = part
            filled += len(part)
            part = self._receive()
        self._reply[filled:size] = part
        return self._reply[_PREFIX.size : size]

    def _receive(self) -> bytes:
        received = self._exchange.receive()
        if not isinstance(received, dict):
            return received or b""
        if received.get("grpc-status", "").isdecimal():
            raise _Ended(int(received["grpc-status"]), unquote(received.get("grpc-message", "")))
        if received.get(":status") != "200":
            raise ConnectionError("it does not speak gRPC")
        return b""


def _keep_heap_for(size: int) -> None:
    """Spares the copies of each reply their page faults, which cost more than the copying.

    glibc gives freed memory back to the system above a threshold. Freeing one large
    block, which is never touched, raises that threshold (see mallopt(3)).
    """
    bytes(min(size, 31 << 20))


class _Ended(Exception):
    """The server ended the stream with a status code and a message."""
