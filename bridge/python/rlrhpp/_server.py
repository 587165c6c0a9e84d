"""The private server: one for each process, started on first use.

It ends when its standard input closes. Only this process holds the other end of
that pipe, so the server cannot outlive it, however it dies.
"""

import atexit
import contextlib
import os
import secrets
import shlex
import socket
import subprocess
import threading
from pathlib import Path

from rlrhpp._binary import find_binary
from rlrhpp._endpoint import Endpoint
from rlrhpp._errors import RefusedError, ServerError

_GREETING = "listening on "
_START_SECONDS = 60
_EXIT_SECONDS = 1

FLAGS_VARIABLE = "RLRHPP_SERVE_FLAGS"
# The server's only client is its owner, so each limit is the highest that the program takes.
_LIMITS = [
    "--max-envs=1048576",
    "--max-agents=200000",
    "--max-cells=16777216",
    "--max-orders=10000",
    "--max-window=inf",
    "--max-message=2047",
]
_DEFAULT_MEMORY = 16_384  # MiB


def _flags() -> list[str]:
    """Returns the limits, and then the user's flags, which beat them.

    Memory stays bounded, by the machine's, so that a mistyped size gets an error.
    """
    memory = _DEFAULT_MEMORY
    with contextlib.suppress(AttributeError, ValueError):  # not every system tells
        memory = max(memory, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 20)
    try:
        own = shlex.split(os.environ.get(FLAGS_VARIABLE, ""))
    except ValueError as error:
        raise RefusedError(f"cannot read {FLAGS_VARIABLE}: {error}") from None
    return [*_LIMITS, f"--max-memory={memory}", *own]


class _Server:
    def __init__(self) -> None:
        self.token = secrets.token_hex(16)
        listen = "unix:" if hasattr(socket, "AF_UNIX") else "127.0.0.1:0"
        binary = find_binary()
        try:
            self.process = subprocess.Popen(
                [binary, "serve", *_flags(), "--listen", listen, "--until-stdin-closes"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, "RLRHPP_TOKEN": self.token},
                start_new_session=True,  # Ctrl-C is for Python to handle
            )
        except OSError as error:
            raise ServerError(f"cannot start {binary}: {error.strerror}") from None
        self.address = ""
        try:
            greeting = self._read_greeting()
        except BaseException:
            self.stop()
            raise
        self.address = greeting.removeprefix(_GREETING)
        if not greeting.startswith(_GREETING):
            self.stop()
            raise ServerError(f"{binary} did not start (exit code {self.process.returncode})")

    def _read_greeting(self) -> str:
        assert self.process.stdout
        watchdog = threading.Timer(_START_SECONDS, self.process.kill)
        watchdog.start()
        try:
            with self.process.stdout as output:
                return os.fsdecode(output.readline()).rstrip()
        finally:
            watchdog.cancel()
            watchdog.join()

    def let_go(self) -> None:
        assert self.process.stdin
        self.process.stdin.close()
        self.process.poll()

    def stop(self) -> None:
        self.process.kill()  # it holds nothing that could be lost
        self.process.wait()
        self.let_go()
        if self.address.startswith("unix:"):
            path = Path(self.address.removeprefix("unix:"))
            with contextlib.suppress(OSError):
                path.unlink()
                path.parent.rmdir()


_lock = threading.Lock()
_server: _Server | None = None


def private_endpoint(timeout: float) -> Endpoint:
    """Returns the way to this process's server, starting one if none is running."""
    global _server
    with _lock:
        if _server is None or _server.process.poll() is not None:
            _stop()
            _server = _Server()
        return Endpoint(_server.address, _server.token, tls=False, timeout=timeout)


def private_server_ends() -> bool:
    """Returns whether the server has ended, or does so soon: its sockets close before it does."""
    server = _server
    if server is None:
        return False
    with contextlib.suppress(subprocess.TimeoutExpired):
        server.process.wait(_EXIT_SECONDS)
    return server.process.returncode is not None


@atexit.register
def _stop() -> None:
    if _server is not None:
        _server.stop()


def _after_fork_in_child() -> None:
    global _server
    if _server is not None:
        _server.let_go()
    _server = None
    _lock.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_after_fork_in_child
    )
