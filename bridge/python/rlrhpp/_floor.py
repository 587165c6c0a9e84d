"""A map as solvers and schedulers see it, with the distances that the server measures on it."""

import functools
from collections.abc import Callable
from typing import Any

import msgpack
import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlrhpp import _arrays
from rlrhpp._errors import RefusedError
from rlrhpp.v1 import bridge_pb2 as pb

UNREACHABLE = 2**24 - 1
"""The distance from a cell that is blocked, or from which no way leads to the goal."""

_TABLE_BYTES = 256 << 20  # of the distance tables that are kept


class Floor:
    """What stays the same in a run, or in the environment with some index."""

    def __init__(
        self, spec: pb.Spec, call: Callable[[pb.Request], pb.Reply], index: int = 0
    ) -> None:
        self.config: dict[str, Any] = msgpack.unpackb(spec.options)
        self.map = list(spec.map)
        self.obstacles = _read_only(_arrays.find_obstacles(self.map))
        self._call, self._index = call, index
        kept = max(1, _TABLE_BYTES // (4 * self.obstacles.size))
        self._table = functools.lru_cache(kept)(self._measure)
        self._stack = np.empty((0, *self.obstacles.shape), np.int32)
        self._stacked = np.full(self.config["agents"], -1)  # the cell of each table in the stack

    def _measure(self, cell: int) -> NDArray[np.int32]:
        reply = self._call(pb.Request(measure=pb.Measure(cells=[cell], env=self._index)))
        return np.asarray(_arrays.view(reply.distances)[0])

    def distances_to(self, place: ArrayLike) -> NDArray[np.int32]:
        """Returns the moves from each cell to a free one."""
        cell = self.to_cells(place, "the place")
        if cell.ndim:
            raise RefusedError("distances_to takes one (row, column) pair")
        return self._table(int(cell))

    def tables(self, cells: NDArray[np.int32]) -> NDArray[np.int32]:
        """Returns the distances to one cell for each robot, in memory that the next call reuses."""
        if not len(self._stack):
            self._stack = np.empty((len(cells), *self.obstacles.shape), np.int32)
        for robot in np.flatnonzero(cells != self._stacked):
            self._stack[robot] = self._table(int(cells[robot]))
            self._stacked[robot] = cells[robot]
        return _read_only(self._stack.view())

    @functools.cached_property
    def guide(self) -> NDArray[np.float32] | None:
        """The costs of the run's guide."""
        guide = self._call(pb.Request(get_guide=pb.GetGuide())).guide
        return _arrays.view(guide.costs) if guide.HasField("costs") else None

    def to_pairs(self, array: pb.Array) -> NDArray[np.int32]:
        """Returns the rows and columns of some cells."""
        return _arrays.to_pairs(_arrays.view(array), self.obstacles.shape[1])

    def to_cells(self, pairs: ArrayLike, what: str) -> NDArray[np.int32]:
        """Returns the cells of some rows and columns, which must be on the map."""
        try:
            places = np.asarray(pairs)
        except ValueError:
            places = np.empty(0)
        if places.shape[-1:] != (2,) or places.dtype.kind not in "iu":
            raise RefusedError(f"{what} must consist of (row, column) pairs of whole numbers")
        outside = ((places < 0) | (places >= self.obstacles.shape)).any(axis=-1)
        if outside.any():
            raise RefusedError(f"{what} has {tuple(places[outside][0].tolist())}, off the map")
        return np.asarray(places @ (self.obstacles.shape[1], 1), np.int32)


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
