"""What conftest.py makes of a test that skips."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
TESTS = """
import pytest

def test_page():
    pytest.skip("no browser")

@pytest.mark.may_skip
@pytest.mark.skipif(True, reason="not a clone")
def test_clone():
    pass
"""
MODULE = """
import pytest

pytest.skip("no maps", allow_module_level=True)
"""


def run_pytest(folder, ci):
    """Returns the closing line, and the reasons of the skips."""
    for name in "conftest.py", "support.py":
        shutil.copy(HERE / name, folder)
    (folder / "test_some.py").write_text(TESTS)
    (folder / "test_module.py").write_text(MODULE)
    flags = ["--skips=skips.txt", "--continue-on-collection-errors", "-o", "markers=may_skip"]
    result = subprocess.run(
        [sys.executable, "-m", "pytest", *flags],
        cwd=folder,
        env={**os.environ, "CI": ci},
        capture_output=True,
        text=True,
        timeout=300,
    )
    return result.stdout.splitlines()[-1], sorted((folder / "skips.txt").read_text().splitlines())


def test_skips_are_listed_with_their_reasons(tmp_path):
    closing, reasons = run_pytest(tmp_path, ci="")
    assert " 3 skipped in " in closing
    assert reasons == ["no browser", "no maps", "not a clone"]


def test_in_ci_a_skip_fails_unless_it_is_allowed(tmp_path):
    closing, reasons = run_pytest(tmp_path, ci="true")
    assert " 1 failed, 1 skipped, 1 error in " in closing
    assert reasons == ["not a clone"]
