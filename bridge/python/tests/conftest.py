import os
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest
from support import BINARY


def pytest_addoption(parser):
    parser.addoption("--skips", type=Path, help="write the reason of each skip to this file")


def pytest_configure():
    """A shell's background job ignores Ctrl-C, which some tests send."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    return report if item.get_closest_marker("may_skip") else fail_skip_in_ci(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    """A whole module can skip too."""
    report = yield
    return fail_skip_in_ci(report)


def fail_skip_in_ci(report):
    """CI has all that the tests need, so there a skip means that something is missing."""
    if os.environ.get("CI") == "true" and report.skipped and not hasattr(report, "wasxfail"):
        report.longrepr = f"{skip_reason(report)} (with CI=true, this test may not skip)"
        report.outcome = "failed"
    return report


def skip_reason(report):
    _path, _line, message = report.longrepr
    return " ".join(message.removeprefix("Skipped: ").split())


def pytest_terminal_summary(terminalreporter, config):
    if path := config.getoption("skips"):
        skipped = terminalreporter.stats.get("skipped", [])
        path.write_text("".join(skip_reason(report) + "\n" for report in skipped))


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


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    """Returns the paths of a certificate for 127.0.0.1, and of its key."""
    folder = tmp_path_factory.mktemp("tls")
    cert, key = folder / "cert.pem", folder / "key.pem"
    line = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test"
    line += " -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*line.split(), "-out", cert, "-keyout", key], check=True, capture_output=True)
    return cert, key
