"""What a Python solver gets to see."""

import functools
from collections.abc import Callable
from typing import Any

import msgpack
import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlrhpp import _arrays
from rlrhpp._errors import RefusedError
from rlrhpp._moves import Patches
from rlrhpp.v1 import bridge_pb2 as pb

UNREACHABLE = 2**24 - 1
"""The distance from a cell that is blocked, or from which no way leads to the goal."""

_TABLE_BYTES = 256 << 20  # of the distance tables that are kept


class Floor:
    """What stays the same through a run: the map, and the tables that the server has sent."""

    def __init__(self, spec: pb.Spec, call: Callable[[pb.Request], pb.Reply], dtype: Any) -> None:
        self.config: dict[str, Any] = msgpack.unpackb(spec.options)
        self.map = list(spec.map)
        self.obstacles = _read_only(_arrays.find_obstacles(self.map))
        self.patches = Patches(spec.units, dtype)
        self._call = call
        kept = max(1, _TABLE_BYTES // (4 * self.obstacles.size))
        self.table = functools.lru_cache(kept)(self._measure)
        self._stack = np.empty((0, *self.obstacles.shape), np.int32)
        self._stacked = np.full(self.config["agents"], -1)  # the cell of each table in the stack

    def _measure(self, cell: int) -> NDArray[np.int32]:
        reply = self._call(pb.Request(measure=pb.Measure(cells=[cell])))
        return np.asarray(_arrays.view(reply.distances)[0])

    def tables(self, cells: NDArray[np.int32]) -> NDArray[np.int32]:
        """Returns the distances to one cell for each robot, in memory that the next call reuses."""
        if not len(self._stack):
            self._stack = np.empty((len(cells), *self.obstacles.shape), np.int32)
        for robot in np.flatnonzero(cells != self._stacked):
            self._stack[robot] = self.table(int(cells[robot]))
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


class Problem:
    """One planning step of `rlrhpp.run`. A place is a row and a column, and -1 twice is none.

    Attributes:
        time: The steps executed so far.
        positions: Where the robots are, of shape (agents, 2).
        goals: The next goal of each.
        facings: The move that takes each robot forward, or 0 if robots need not turn.
        obstacles: Booleans of shape (rows, columns), true where the map is blocked.
        map: One string of role letters for each row.
        config: The run's options, defaults included.
    """

    def __init__(self, floor: Floor, question: pb.Question) -> None:
        self._floor, self._question = floor, question
        self.time = question.time
        self.positions: NDArray[np.int32] = floor.to_pairs(question.scene.positions)[0]
        self.goals: NDArray[np.int32] = floor.to_pairs(question.scene.goals)[0]
        self.facings: NDArray[np.uint8] = _arrays.decode(question.scene.facings)[0]
        self.obstacles, self.map, self.config = floor.obstacles, floor.map, floor.config

    @property
    def routes(self) -> NDArray[np.int32]:
        """All the goals that each robot knows, in order, of shape (agents, goals, 2)."""
        return self._floor.to_pairs(self._question.routes)

    @property
    def distances(self) -> NDArray[np.int32]:
        """The moves from each cell to each robot's next goal, of shape (agents, rows, columns).

        For a robot without a goal they lead to its own cell. A later step overwrites the array.
        """
        scene = self._question.scene
        positions, goals = _arrays.view(scene.positions)[0], _arrays.view(scene.goals)[0]
        return self._floor.tables(np.where(goals < 0, positions, goals))

    def distances_to(self, place: ArrayLike) -> NDArray[np.int32]:
        """Returns the moves from each cell to a free one, of shape (rows, columns)."""
        cell = self._floor.to_cells(place, "the place")
        if cell.ndim:
            raise RefusedError("distances_to takes one (row, column) pair")
        return self._floor.table(int(cell))

    @property
    def guide(self) -> NDArray[np.float32] | None:
        """The guide's costs, of shape (rows, columns, 5), or None if there is no guide."""
        return self._floor.guide

    @property
    def observations(self) -> NDArray[Any]:
        """The robots' patches, as `parallel_env` gives them. They need the option `channels`."""
        if not self._question.HasField("observations"):
            raise RefusedError("there are no observations: give the run the option channels")
        return self._floor.patches.convert(_arrays.view(self._question.observations))
