"""Installs into clean virtual environments outside the checkout."""

import os
import subprocess
import sys
import venv

import pytest
from support import ROOT

EPISODE = """
import contextlib, importlib.resources, gymnasium, rlrhpp
from pettingzoo.test import parallel_api_test, parallel_seed_test
env = gymnasium.make("rlrhpp/Warehouse-v0", agents=10, steps=50)
[result] = rlrhpp.evaluate(env, lambda *_: env.action_space.sample(), seeds=1)
assert result["tasks"] > 0 and (importlib.resources.files("rlrhpp") / "py.typed").is_file()
with contextlib.redirect_stdout(None):
    parallel_api_test(rlrhpp.parallel_env(agents=10, steps=50))
    parallel_seed_test(lambda: rlrhpp.parallel_env(agents=10, steps=50))
print(rlrhpp.__version__)
"""


def check_install(folder, source, path):
    """Installs from a source with the given PATH, and uses the result with next to none."""
    venv.create(folder / "venv", symlinks=True)
    scripts = folder / "venv" / "bin"
    clean = {k: v for k, v in os.environ.items() if k not in ("RLRHPP_BINARY", "PYTHONPATH")}

    def run(*command, path):
        return subprocess.check_output(command, cwd=folder, env={**clean, "PATH": path}, text=True)

    pip = sys.executable, "-m", "pip", "--python", scripts / "python"
    run(*pip, "install", "--quiet", "--no-compile", source, path=path)
    version = run(scripts / "python", "-c", EPISODE, path=str(folder)).strip()
    assert run("rlrhpp", "version", path=str(scripts)).split()[:2] == ["rlrhpp", version]


def test_a_wheel_built_from_the_source_archive_needs_no_go(tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True)
    [wheel] = tmp_path.glob("rlrhpp-*-py3-none-*.whl")
    check_install(tmp_path, wheel, path=str(tmp_path))


@pytest.mark.may_skip
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git clone")
def test_pip_installs_from_git(tmp_path):
    check_install(tmp_path, f"git+{ROOT.as_uri()}", path=os.environ["PATH"])
