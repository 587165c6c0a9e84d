"""Turns the forms of a guide into requests. Files are read here, since a server opens none."""

import os
import pathlib
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from rlrhpp._errors import RefusedError
from rlrhpp.v1 import bridge_pb2 as pb

Guide: TypeAlias = str | os.PathLike[str] | bytes | ArrayLike

_FORMS = "a guide is a name, a path, a file's content, or costs of shape (rows, columns, 5)"


def make_guide(guide: Guide) -> pb.Guide:
    """Returns the message for one guide. The server checks it against the map."""
    if isinstance(guide, bytes):
        return pb.Guide(name="custom", file=guide)
    if isinstance(guide, os.PathLike) or (isinstance(guide, str) and os.path.isfile(guide)):
        return pb.Guide(name=os.fspath(guide), file=pathlib.Path(guide).read_bytes())
    if isinstance(guide, str):
        return pb.Guide(name=guide)
    try:
        costs = np.asarray(guide)
    except ValueError:
        raise RefusedError(f"{_FORMS}, but these rows differ in shape") from None
    if costs.dtype.kind not in "iuf":
        raise RefusedError(f"{_FORMS}, not {type(guide).__name__} of {costs.dtype}")
    with np.errstate(over="ignore"):  # the server refuses an infinite cost by its place
        data = costs.astype("<f4").tobytes()
    array = pb.Array(type=pb.Array.FLOAT32, shape=costs.shape, data=data)
    return pb.Guide(name="custom", costs=array)


def guide_for_all(guide: Guide | None, indices: Iterable[int]) -> list[pb.NewGuide]:
    """Returns what gives some environments one guide. With None they keep theirs."""
    envs = list(indices)
    if guide is None or not envs:
        return []
    return [pb.NewGuide(guide=make_guide(guide), envs=envs)]


def guides_for_batch(guides: Any, envs: int, indices: Iterable[int]) -> list[pb.NewGuide]:
    """Is `guide_for_all` for one guide, or for a list with one for each environment of a batch."""
    if not _is_list_of_guides(guides):
        return guide_for_all(guides, indices)
    if len(guides) != envs:
        raise RefusedError(f"{len(guides)} guides for {envs} environments")
    shared: dict[bytes, pb.NewGuide] = {}  # equal guides travel once, and share their tables
    for i in indices:
        if guides[i] is not None:
            guide = make_guide(guides[i])
            shared.setdefault(guide.SerializeToString(), pb.NewGuide(guide=guide)).envs.append(i)
    return list(shared.values())


def _is_list_of_guides(value: Any) -> bool:
    """Tells such a list from one guide's costs as nested lists, whose items have two axes."""
    if isinstance(value, np.ndarray) and value.dtype.kind not in "OU":
        return value.ndim == 4
    if isinstance(value, str | bytes) or not isinstance(value, Sequence | np.ndarray):
        return False
    try:
        return any(np.ndim(item) != 2 for item in value)
    except ValueError:  # an item is ragged, which make_guide reports
        return False
