import subprocess
import tempfile

import pytest
from support import BINARY


@pytest.fixture(scope="module")
def private_ray():
    """Keeps Ray's files, and its record of the current cluster, apart from the user's."""
    with tempfile.TemporaryDirectory(dir="/tmp") as home, pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", home)
        patch.setenv("RAY_TMPDIR", home)
        patch.delenv("RAY_ADDRESS", raising=False)
        yield


@pytest.fixture
def serve():
    """Starts `rlrhpp serve` on loopback with more flags, and returns its process and address."""
    started = []

    def start(*flags, listen="127.0.0.1:0"):
        command = [BINARY, "serve", "--until-stdin-closes", "--listen", listen, *map(str, flags)]
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        started.append(process)
        return process, process.stdout.readline().removeprefix("listening on ").strip()

    yield start
    for process in started:
        process.kill()
        process.communicate()
