"""Finds the Go program that was installed with the package."""

import os
import shutil
from importlib.metadata import files
from pathlib import Path

from rlrhpp._errors import ServerError

_NAME = "rlrhpp.exe" if os.name == "nt" else "rlrhpp"


def find_binary() -> str:
    """Returns the path of the program. The environment variable RLRHPP_BINARY overrides it."""
    if chosen := os.environ.get("RLRHPP_BINARY"):
        return chosen
    candidates = [Path(str(file.locate())) for file in files("rlrhpp") or [] if file.name == _NAME]
    candidates.append(Path(__file__).parents[1] / "bin" / _NAME)  # pip install --target
    for path in candidates:
        if path.is_file():
            return os.path.normpath(path)
    if on_path := shutil.which(_NAME):
        return on_path
    raise ServerError("the rlrhpp program is missing: reinstall the package or set RLRHPP_BINARY")
