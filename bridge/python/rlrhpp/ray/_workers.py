"""The workers of one training run. Each is a Ray actor that keeps an `rlrhpp worker` running.

A request holds all that its jobs depend on. So it goes to whichever worker is free, and to
another if that one is lost.
"""

import contextlib
import io
import queue
import struct
import subprocess
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from rlrhpp._binary import find_binary
from rlrhpp.ray._cluster import RETRIES, cluster_failure
from rlrhpp.ray._job import CommandError, Job, KilledError, tie_to_parent, working_folder

_LENGTH = struct.Struct(">Q")  # before each message, as train/internal/remote has it
_CLOSING_SECONDS = 5


def receive(stream: IO[bytes] | io.BufferedIOBase) -> bytes:
    """Returns the next message, or raises EOFError."""
    header = stream.read(_LENGTH.size)
    if len(header) < _LENGTH.size:
        raise EOFError
    [length] = _LENGTH.unpack(header)
    message = stream.read(length)
    if len(message) < length:
        raise EOFError
    return message


def send(stream: IO[bytes] | io.BufferedIOBase, message: bytes) -> None:
    """Writes a message."""
    stream.write(_LENGTH.pack(len(message)))
    stream.write(message)
    stream.flush()


class Worker:
    """The Go program on a node, in a folder with the files of the run."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._cleanup = contextlib.ExitStack()
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Starts the program afresh."""
        self.stop()
        folder = self._cleanup.enter_context(working_folder(self._job))
        self._process = self._cleanup.enter_context(_program(self._job, folder))

    def stop(self) -> None:
        """Ends the program, and removes its folder."""
        self._process = None
        self._cleanup.close()

    def answer(self, request: bytes) -> bytes:
        """Returns the program's reply."""
        process = self._process
        if not (process and process.stdin and process.stdout and process.stderr):
            raise KilledError("Ray has restarted the worker")
        with contextlib.suppress(BrokenPipeError, EOFError):
            send(process.stdin, request)
            return receive(process.stdout)
        complaint = process.stderr.read().decode(errors="replace").partition("\n")[0]
        raise KilledError(complaint or f"rlrhpp ended with the code {process.wait()}")


@contextlib.contextmanager
def _program(job: Job, folder: Path) -> Iterator["subprocess.Popen[bytes]"]:
    process = subprocess.Popen(
        [find_binary(), *job.arguments],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=tie_to_parent(),
    )
    # Closing its input flushes what a dead program has left unread.
    with contextlib.suppress(BrokenPipeError), process:
        try:
            yield process
        finally:
            process.kill()


@dataclass
class Traffic:
    """What has passed between a trainer and its workers."""

    requests: int = 0
    repeated: int = 0
    sent: int = 0
    received: int = 0

    def __str__(self) -> str:
        return (
            f"{self.requests} requests ({self.repeated} repeated), "
            f"{self.sent / 1e6:.1f} MB sent and {self.received / 1e6:.1f} MB received"
        )


class Workers:
    """Workers that Ray places and restarts. The run goes on with those that are up."""

    def __init__(self, job: Job, count: int, cores: float) -> None:
        import ray

        self.traffic = Traffic()
        self._traffic_lock = threading.Lock()
        # Each free worker, with the outcome of its start.
        self._free: queue.SimpleQueue[tuple[Any, Future[None]]] = queue.SimpleQueue()
        actor = ray.remote(num_cpus=cores, max_restarts=-1, scheduling_strategy="SPREAD")(Worker)
        self._all = [actor.remote(job) for _ in range(count)]
        for worker in self._all:
            self._enlist(worker)

    def _enlist(self, worker: Any) -> None:
        """Makes a worker free once it has started, which may take until there is a node for it."""
        started = worker.start.options(max_task_retries=-1).remote().future()
        started.add_done_callback(lambda _: self._free.put((worker, started)))

    def answer(self, request: bytes) -> bytes:
        """Returns the reply to a request. Many threads may call it at once."""
        import ray

        for repeated in range(RETRIES + 1):
            worker, started = self._free.get()
            try:
                started.result()
            except ray.exceptions.RayError as error:
                self._free.put((worker, started))  # so that no other thread waits for it
                raise cluster_failure(error) from None
            try:
                reply: bytes = ray.get(worker.answer.remote(request))
            except ray.exceptions.RayError as error:
                failure = cluster_failure(error)
                self._enlist(worker)
                continue
            self._free.put((worker, started))
            with self._traffic_lock:
                self.traffic.requests += 1
                self.traffic.repeated += repeated
                self.traffic.sent += len(request)
                self.traffic.received += len(reply)
            return reply
        raise CommandError(f"{failure.message} ({RETRIES + 1} times in a row)", 1)

    def close(self) -> None:
        """Ends the workers. Those that are free first remove their folders."""
        import ray

        stopped = []
        with contextlib.suppress(queue.Empty):
            while True:
                worker, _ = self._free.get_nowait()
                stopped.append(worker.stop.remote())
        if stopped:
            ray.wait(stopped, num_returns=len(stopped), timeout=_CLOSING_SECONDS)
        for worker in self._all:
            ray.kill(worker)
