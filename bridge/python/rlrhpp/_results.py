"""Puts runs into the folder of `rlrhpp eval`, whose tables then pair them with its own by seed."""

import hashlib
import json
import pathlib
import re
from collections.abc import Mapping
from typing import Any

from rlrhpp._create import Path
from rlrhpp._files import replacing


def open_folder(out: Path) -> pathlib.Path:
    """Makes the place for runs within a folder of results."""
    folder = pathlib.Path(out, "outside")
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def save(folder: pathlib.Path, record: Mapping[str, Any], settings: Mapping[str, str]) -> None:
    """Writes a run, in place of any earlier one with the same settings and seed."""
    digest = hashlib.sha256(json.dumps(dict(settings), sort_keys=True).encode()).hexdigest()
    name = re.sub(r"[^\w.-]", "_", record["solver"])
    line = json.dumps({"version": 2, **record, "settings": dict(settings)}) + "\n"
    with replacing(folder / f"{name}-{digest[:8]}-{record['seed']}.json") as file:
        file.write(line.encode())
