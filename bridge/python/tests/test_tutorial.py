"""Follows docs/tutorial.md: runs its sh and python blocks, and compares its text blocks."""

import os
import re
import shutil
import subprocess
import sys

from support import BINARY, ROOT

BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs/tutorial.md").read_text(), re.M | re.S)
END_OF_BLOCK = "--- end of block ---"


def as_shell(language, code):
    return code if language == "sh" else f"'{sys.executable}' - <<'END'\n{code}END\n"


def follow_tutorial(folder):
    """Returns what each block of code prints. All run in one shell, as a reader's do."""
    shutil.copytree(ROOT / "docs/images", folder / "docs/images")
    (folder / "bin").mkdir()
    (folder / "bin/rlrhpp").symlink_to(os.path.abspath(BINARY))
    commands = [as_shell(language, code) for language, code in BLOCKS if language != "text"]
    shell = subprocess.run(
        ["sh", "-ec", f"echo '{END_OF_BLOCK}'\n".join(commands)],
        cwd=folder,
        env={
            **os.environ,
            "PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": os.pathsep.join(sys.path),  # a relative one would be lost
        },
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    assert shell.returncode == 0, shell.stdout
    return shell.stdout.split(END_OF_BLOCK)


def shows(line, shown):
    """The tutorial may leave out the columns of a table, but not change or reorder them."""
    words = iter(line.split())
    return all(word in words for word in shown.split())


def test_the_tutorial_works_as_written(tmp_path):
    outputs = iter(follow_tutorial(tmp_path))
    output = ""
    for language, block in BLOCKS:
        if language != "text":
            output = next(outputs)
            assert "Warning" not in output
            continue
        for shown in block.splitlines():
            assert any(shows(line, shown) for line in output.splitlines()), f"{shown}\n{output}"
    assert (tmp_path / "runs/tutorial/fleet/plot-agents.svg").exists()
