"""One call of the Go program on any node, with the files that it needs."""

import contextlib
import ctypes
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import rlrhpp
from rlrhpp._binary import find_binary
from rlrhpp.ray._files import Files, read_folder, write_files

_PR_SET_PDEATHSIG = 1


class CommandError(Exception):
    """Ends the command with one line and an exit code."""

    def __init__(self, message: str, code: int) -> None:
        super().__init__(message, code)
        self.message = message
        self.code = code


class KilledError(Exception):
    """A signal ended the program, through no fault of its input."""


@dataclass(frozen=True)
class Job:
    """Arguments for `rlrhpp`, to be run in a copy of the working folder that holds `files`."""

    arguments: list[str]
    files: Files
    collect: str | None = None  # a folder to send back
    seconds: float | None = None  # after which the program is asked to stop
    outputs: tuple[str, ...] = ()  # more files to send back, if the program writes them
    depth: int = field(default_factory=lambda: len(Path.cwd().parents))  # for paths with ..
    version: str = field(default_factory=lambda: rlrhpp.__version__)


@dataclass(frozen=True)
class Outcome:
    """What a job gave."""

    code: int
    stdout: str
    stderr: str
    stopped: bool
    files: Files

    def last_line(self) -> str:
        """Returns the program's last message."""
        return "".join(self.stderr.splitlines()[-1:]).removeprefix("rlrhpp: ")


def flag(name: str, value: str | bool | None) -> list[str]:
    """Returns the argument for a flag, or none if it has no value."""
    return [f"--{name}={value}"] if value else []


@contextlib.contextmanager
def working_folder(job: Job) -> Iterator[Path]:
    """Gives a temporary folder with the files of a job, if this node can do it."""
    if job.version != rlrhpp.__version__:
        raise RuntimeError(f"a node has rlrhpp {rlrhpp.__version__}, not {job.version}")
    with tempfile.TemporaryDirectory(prefix="rlrhpp-job-") as root:
        folder = Path(root, *["_"] * job.depth)
        folder.mkdir(parents=True, exist_ok=True)
        write_files(folder, job.files)
        yield folder


def run(job: Job) -> Outcome:
    """Carries out a job in a temporary folder, so it may be tried again anywhere."""
    with working_folder(job) as folder:
        with subprocess.Popen(
            [find_binary(), *job.arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            preexec_fn=tie_to_parent(),
        ) as process:
            stopped = False
            try:
                stdout, stderr = process.communicate(timeout=job.seconds)
            except subprocess.TimeoutExpired:
                process.terminate()
                stopped = True
                stdout, stderr = process.communicate()
            finally:
                process.kill()
        if process.returncode < 0 and not stopped:
            raise KilledError(f"rlrhpp was killed by signal {-process.returncode}")
        files = read_folder(folder, job.collect) if job.collect else {}
        written = (name for name in job.outputs if (folder / name).is_file())
        files |= {name: (folder / name).read_bytes() for name in written}
        cut_short = stopped and process.returncode != 0
        return Outcome(process.returncode, stdout, stderr, cut_short, files)


def tie_to_parent() -> Callable[[], object] | None:
    """Returns what makes a child die with its worker, which only Linux offers."""
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
