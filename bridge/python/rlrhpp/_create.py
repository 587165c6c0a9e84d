"""Turns keyword arguments into requests. Files are read here, since a server opens none."""

import contextlib
import os
import pathlib
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import msgpack
import numpy as np
from numpy.typing import ArrayLike

from rlrhpp._errors import RefusedError
from rlrhpp._guides import Guide, make_guide
from rlrhpp._pool import Scheduler
from rlrhpp.v1 import bridge_pb2 as pb

Path: TypeAlias = str | os.PathLike[str]
Map: TypeAlias = Path | bytes | Sequence[str] | ArrayLike


def check_count(name: str, value: object) -> int:
    """Returns a positive whole number that a request can hold."""
    if isinstance(value, int | np.integer) and 1 <= int(value) < 2**31:
        return int(value)
    raise RefusedError(f"{name} must be a whole number from 1 to 2**31 - 1, not {value!r}")


def make_create(
    envs: int,
    map: Map = "amazon",
    starts: Path | ArrayLike | None = None,
    tasks: Path | Sequence[ArrayLike] | None = None,
    scen: Path | None = None,
    guide: Guide | None = None,
    scheduler: Scheduler | str | None = None,
    **options: Any,
) -> pb.Create:
    """Returns the request for a batch. The server checks the options that are not named here."""
    request = pb.Create(envs=envs, schedules=callable(scheduler))
    options["scheduler"] = None if request.schedules else scheduler
    name, content = _read_map(map)
    options["map"] = name
    if content is not None:
        request.files[name] = content
    for key, value in ("scen", scen), ("starts", starts), ("tasks", tasks):
        if isinstance(value, str | os.PathLike):
            options[key] = os.fspath(value)
            request.files[options[key]] = pathlib.Path(value).read_bytes()
        elif value is not None:
            _add_list(request, key, value)
    if guide is not None:
        options["guide"] = _add_guide(request, make_guide(guide))
    request.options = _pack(options)
    return request


def read_mix(mix: Any, options: dict[str, Any]) -> list[dict[str, Any]]:
    """Returns the options of each kind of environment in a batch."""
    if not (isinstance(mix, Sequence) and mix and all(isinstance(m, Mapping) for m in mix)):
        raise RefusedError("mix is a list with a dictionary of options for each kind")
    return [{**options, **entry} for entry in mix]


def read_policy(policy: Path | bytes | None) -> tuple[str | None, bytes | None]:
    """Returns the name of a policy, and unless it is a shipped one, its checkpoint's content."""
    if isinstance(policy, bytes):
        return "custom", policy
    if isinstance(policy, os.PathLike) or (policy and os.path.isfile(policy)):
        return os.fspath(policy), pathlib.Path(policy).read_bytes()
    return policy, None


def make_orderer(solver: str, policy: Path | bytes | None) -> pb.Orderer:
    """Returns an orderer whose policy is a checkpoint's content or path, or else a shipped one."""
    name, checkpoint = read_policy(policy)
    if checkpoint is None:
        return pb.Orderer(solver=solver, policy=name)
    return pb.Orderer(solver=solver, checkpoint=checkpoint)


def make_consult(solver: str, settings: dict[str, Any]) -> pb.Consult:
    """Returns the request for a solver's moves."""
    name, checkpoint = read_policy(settings.get("policy"))
    options = _pack({**settings, "solver": solver, "policy": name})
    return pb.Consult(options=options, checkpoint=checkpoint)


def _pack(options: dict[str, Any]) -> bytes:
    given = {key: value for key, value in options.items() if value is not None}
    return msgpack.packb(given, default=_plain)


def _add_guide(request: pb.Create, guide: pb.Guide) -> str:
    """Puts a guide's file or costs into a request, and returns the name for its options."""
    if guide.HasField("costs"):
        request.costs.CopyFrom(guide.costs)
    if not guide.HasField("file"):
        return guide.name
    name = guide.name
    if request.files.get(name, guide.file) != guide.file:  # a map without a name is "custom" too
        name += " guide"
    request.files[name] = guide.file
    return name


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise RefusedError(f"an option cannot be {value!r}")


def _read_map(source: Map) -> tuple[str, bytes | None]:
    """Returns a map's name, and unless that is all there is, the content of its file."""
    if isinstance(source, bytes):
        return "custom", source
    if isinstance(source, os.PathLike):
        return os.fspath(source), pathlib.Path(source).read_bytes()
    if not isinstance(source, str):
        return "custom", _draw(source).encode()
    if "\n" in source:
        return "custom", source.encode()
    for path in source, source.rpartition(":")[0]:  # FILE:NAME picks from a POGEMA maps.yaml
        if os.path.isfile(path):
            return source, pathlib.Path(path).read_bytes()
    return source, None


def _draw(rows: Any) -> str:
    """Returns the map file for rows of role letters, or for a matrix in which 1 is an obstacle."""
    try:
        if not all(isinstance(row, str) for row in rows):
            rows = ["".join({0: ".", 1: "@"}[cell] for cell in row) for row in rows]
        width = len(rows[0])
    except (IndexError, KeyError, TypeError):
        raise RefusedError(
            "a map is a name, a path, a file's content, rows of letters or a matrix of 0 and 1"
        ) from None
    for index, row in enumerate(rows):
        if len(row) != width:
            raise RefusedError(f"row {index} of the map has length {len(row)}, not {width}")
    return "\n".join([f"{len(rows)},{width}", "0", "0", "0", *rows])


def _add_list(request: pb.Create, key: str, value: Any) -> None:
    def places(pairs: Any) -> list[pb.Place]:
        return [pb.Place(row=row, col=col) for row, col in pairs]

    with contextlib.suppress(TypeError, ValueError):
        if key == "starts" and len(value):
            request.starts.extend(places(value))
            return
        if key == "tasks" and len(value):
            request.tasks.extend(pb.Places(places=places(goals)) for goals in value)
            return
    forms = {
        "scen": "a path",
        "starts": "a path, or a (row, column) pair for each robot",
        "tasks": "a path, or a list of (row, column) pairs for each robot",
    }
    raise RefusedError(f"{key} must be {forms[key]}")
