"""The address of a server, and the socket to it."""

import os
import socket
import ssl
from dataclasses import dataclass, field
from multiprocessing.context import get_spawning_popen
from typing import Any

from rlrhpp import _tokens
from rlrhpp._errors import RefusedError, ServerError


@dataclass(frozen=True)
class Endpoint:
    """Where a server is and how to talk to it."""

    address: str
    token: str | None = field(repr=False)  # or its alias
    tls: bool | str | os.PathLike[str]
    timeout: float

    def __reduce__(self) -> tuple[Any, ...]:
        # Like multiprocessing's own key, the token travels only to a child that is being started.
        token = _tokens.reveal(self.token) if get_spawning_popen() else _tokens.hide(self.token)
        return Endpoint, (self.address, token, self.tls, self.timeout)

    @property
    def authority(self) -> str:
        """The server's name in a request."""
        return "localhost" if self.address.startswith("unix:") else self.address

    def connect(self) -> socket.socket:
        """Returns a socket to the server itself, never to a proxy."""
        context = self._tls_context() if self.tls else None
        try:
            with self._dial() as plain:
                plain.settimeout(self.timeout)
                if context is None:
                    return plain.dup()
                host = self.authority.rsplit(":", 1)[0].strip("[]")
                return _secure(plain, context, host)
        except OSError as error:
            raise ServerError(f"cannot reach a server at {self.address}: {error}") from None

    def _tls_context(self) -> ssl.SSLContext:
        certificate = None if isinstance(self.tls, bool) else os.fspath(self.tls)
        try:
            context = ssl.create_default_context(cafile=certificate)
        except OSError as error:
            raise RefusedError(f"cannot read the certificate {certificate}: {error}") from None
        context.set_alpn_protocols(["h2"])
        return context

    def _dial(self) -> socket.socket:
        if self.address.startswith("unix:"):
            with socket.socket(socket.AF_UNIX) as connection:
                connection.settimeout(self.timeout)
                connection.connect(self.address.removeprefix("unix:").removeprefix("//"))
                return connection.dup()
        host, _, port = self.address.rpartition(":")
        if not host or not port.isdecimal() or int(port) > 65535:
            raise RefusedError(f"the address {self.address!r} is neither HOST:PORT nor unix:PATH")
        connection = socket.create_connection((host.strip("[]"), int(port)), self.timeout)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        return connection


def take_endpoint(options: dict[str, Any]) -> Endpoint:
    """Takes `address`, `token`, `tls` and `timeout` out of some options.

    A busy server answers pings, so a step may take longer than the timeout.
    """
    address, token = options.pop("address", None), options.pop("token", None)
    tls, timeout = options.pop("tls", False), options.pop("timeout", 20)
    if not 0 < timeout < 1e9:
        raise RefusedError(f"timeout is a positive number of seconds, not {timeout}")
    return Endpoint(address or "", _tokens.choose(token) if address else None, tls, timeout)


def _secure(plain: socket.socket, context: ssl.SSLContext, host: str) -> ssl.SSLSocket:
    """Shakes hands. Over TLS, a server must agree to HTTP/2 there (RFC 9113, section 3.2)."""
    refusal = ConnectionError("it does not offer HTTP/2, which gRPC needs")
    try:
        connection = context.wrap_socket(plain, server_hostname=host)
    except ssl.SSLError as error:
        if "no application protocol" in str(error):
            raise refusal from None
        raise
    if connection.selected_alpn_protocol() != "h2":
        connection.close()
        raise refusal
    return connection
