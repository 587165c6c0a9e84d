"""Runs the trainer on this machine, and carries its requests to the workers."""

import contextlib
import socketserver
import subprocess
import tempfile
import threading
from pathlib import Path

from rlrhpp._binary import find_binary
from rlrhpp.ray._job import CommandError
from rlrhpp.ray._workers import Workers, receive, send


def run_trainer(arguments: list[str], workers: Workers) -> int:
    """Runs `rlrhpp` with this process's outputs, and returns its exit code."""
    with tempfile.TemporaryDirectory() as folder:  # which only this user can open
        path = Path(folder, "workers")
        command = [find_binary(), *arguments, f"--worker-socket={path}"]
        with _Relay(path, workers) as relay, subprocess.Popen(command) as trainer:
            threading.Thread(target=relay.serve_forever, daemon=True).start()
            try:
                trainer.wait()
            finally:
                trainer.terminate()  # after which it says how to resume
                relay.shutdown()
    if relay.failure:
        raise relay.failure
    if trainer.returncode < 0:
        raise CommandError(f"the trainer was killed by signal {-trainer.returncode}", 1)
    return trainer.returncode


class _Relay(socketserver.ThreadingUnixStreamServer):
    """The socket on which the trainer opens a connection for each worker."""

    daemon_threads = True
    request_queue_size = 4096  # the most workers, which all connect at once

    def __init__(self, path: Path, workers: Workers) -> None:
        super().__init__(str(path), _Connection)
        self.workers = workers
        self.failure: CommandError | None = None


class _Connection(socketserver.StreamRequestHandler):
    server: _Relay

    def handle(self) -> None:
        try:
            with contextlib.suppress(EOFError, ConnectionError):  # the trainer has ended
                while True:
                    request = receive(self.rfile)
                    send(self.wfile, self.server.workers.answer(request))
        except CommandError as error:
            self.server.failure = error
