"""One gRPC stream.

It does not use grpcio, which cannot connect in a process that was forked while
a stream was open. With no threads and no global state, a stream is as safe in a
forked, spawned or interrupted process as a socket is.
"""

import re
import struct
from urllib.parse import unquote

from rlrhpp import _tokens
from rlrhpp._endpoint import Endpoint
from rlrhpp._errors import ServerError, from_status
from rlrhpp._http2 import Exchange

_PREFIX = struct.Struct(">?I")  # of each message: whether it is compressed, and its length
_CONTENT_TYPE = re.compile(r"application/grpc($|[+;])", re.IGNORECASE)
_STATUS = re.compile(r"[0-9]{1,9}")
_UNAUTHENTICATED = 16

# What an HTTP status means when it comes in place of gRPC, as it does from a proxy.
_HTTP_CAUSES = {
    "401": "a proxy wants other credentials",
    "403": "a proxy forbids the call",
    "404": "it has no such service; nginx needs grpc_pass",
    "413": "a proxy limits the request; nginx needs client_max_body_size 0",
    "429": "a proxy limits the rate of calls",
    "502": "a proxy cannot reach the server, or does not speak gRPC to it",
    "503": "a proxy has no server to offer",
    "504": "a proxy gave up waiting for the server; see nginx's grpc_read_timeout",
}


class Stream:
    """A call in which each message gets one reply. After one failure, every use repeats it.

    Attributes:
        max_reply: The bytes above which a reply is refused unread.
    """

    def __init__(self, endpoint: Endpoint, method: str) -> None:
        headers = [
            (":method", "POST"),
            (":scheme", "https" if endpoint.tls else "http"),
            (":path", method),
            (":authority", endpoint.authority),
            ("te", "trailers"),
            ("content-type", "application/grpc"),
        ]
        token = _tokens.reveal(endpoint.token)
        if token:
            headers.append(("authorization", f"Bearer {token}"))
        self.max_reply = 32 << 20  # holds the Spec of the largest map
        self._endpoint = endpoint
        self._failure: Exception | None = None
        self._interrupted = ServerError("an earlier call was interrupted, so the episodes are lost")
        self._reply = memoryview(bytearray())  # fresh memory for each one would cost page faults
        self._exchange = Exchange(endpoint.connect(), endpoint.timeout, headers)

    def close(self) -> None:
        """Ends the stream, unless another process holds it too."""
        self._exchange.close()

    def call(self, message: bytes) -> memoryview:
        """Sends a message and returns the reply, which the next call overwrites.

        It waits for as long as the server shows signs of life.
        """
        if self._failure:
            raise self._failure
        # An interruption leaves this in place, so no later call takes this one's reply for its own.
        self._failure = self._interrupted
        try:
            reply = self._call(message)
        except _Ended as end:
            self._failure = self._explain_status(*end.args)
        except OSError as error:
            self._failure = ServerError(
                f"lost the server at {self._endpoint.address}: {self._explain(error)}"
            )
        else:
            self._failure = None
            return reply
        raise self._failure

    def _explain_status(self, code: int, message: str) -> Exception:
        if code == _UNAUTHENTICATED and _tokens.is_unknown(self._endpoint.token):
            message = "a pickle or a spec holds no token: set the variable RLRHPP_TOKEN"
        return from_status(code, message)

    def _explain(self, error: OSError) -> str:
        if isinstance(error, TimeoutError):
            return f"it has not answered for {self._endpoint.timeout:g} s"
        if not self._exchange.greeted and not self._endpoint.tls:
            return f"{error} (if it uses TLS, give the option tls)"
        return str(error)

    def _call(self, message: bytes) -> memoryview:
        unsent = memoryview(_PREFIX.pack(False, len(message)) + message)
        unsent = self._exchange.send(unsent)
        while unsent:
            if self._receive():  # until flow control allows more
                raise ConnectionError("it replied before it had the whole request")
            unsent = self._exchange.send(unsent)
        return self._read_reply()

    def _read_reply(self) -> memoryview:
        start = b""
        while len(start) < _PREFIX.size:
            start += self._receive()
        compressed, length = _PREFIX.unpack_from(start)
        if compressed:
            raise ConnectionError("it sent a compressed reply, which was not asked for")
        if length > self.max_reply:
            raise ConnectionError(f"it announced a reply of {length} bytes, above {self.max_reply}")
        size = _PREFIX.size + length
        if size > len(self._reply):
            self._reply = memoryview(bytearray(size))
            keep_heap_for(4 * size)
        filled = 0
        part = start
        while filled + len(part) < size:
            self._reply[filled : filled + len(part)] = part
            filled += len(part)
            part = self._receive()
        if filled + len(part) > size:
            raise ConnectionError("it sent more than one reply")
        self._reply[filled:size] = part
        return self._reply[_PREFIX.size : size]

    def _receive(self) -> bytes:
        if self._exchange.ended:
            raise ConnectionError("it ended the call without a gRPC status")
        received = self._exchange.receive()
        if isinstance(received, dict):
            _check_headers(received)
            return b""
        return received or b""


def _check_headers(fields: dict[str, str]) -> None:
    """Raises unless headers or trailers leave the call open to replies."""
    if _STATUS.fullmatch(fields.get("grpc-status", "")):
        code = int(fields["grpc-status"])
        if code == 0:
            raise ConnectionError("it ended the call without a reply")
        raise _Ended(code, unquote(fields.get("grpc-message", "")))
    if ":status" not in fields:  # trailers
        return
    status = fields[":status"]
    if status != "200":
        cause = _HTTP_CAUSES.get(status, "it does not speak gRPC")
        raise ConnectionError(f"it answered with HTTP status {status} ({cause})")
    content_type = fields.get("content-type", "")
    if not _CONTENT_TYPE.match(content_type):
        raise ConnectionError(f"it answered with the content type {content_type!r}, not gRPC")


def keep_heap_for(size: int) -> None:
    """Spares the copies of each reply their page faults, which cost more than the copying.

    glibc gives freed memory back to the system above a threshold. Freeing one large
    block, which is never touched, raises that threshold (see mallopt(3)).
    """
    bytes(min(size, 31 << 20))


class _Ended(Exception):
    """The server ended the stream with a status code and a message."""
