"""What a Python scheduler gets to see, and what it returns."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlrhpp import _arrays
from rlrhpp._errors import RefusedError
from rlrhpp._floor import Floor
from rlrhpp.v1 import bridge_pb2 as pb


class Pool:
    """The tasks that are revealed and not finished, the oldest first, and the robots.

    A place is a row and a column, and -1 twice is none.

    Attributes:
        time: The steps executed so far.
        positions: Where the robots are, of shape (agents, 2).
        facings: The move that takes each robot forward, or 0 if robots need not turn.
        held: For each robot the index of its task, or -1. A scheduler returns this, changed.
        ids: The number of each task, which unlike its index stays the same.
        errands: The places that each task visits in order, of shape (tasks, errands, 2).
        done: How many errands of each task are done. From 1 on, it must stay with its robot.
        obstacles: Booleans of shape (rows, columns), true where the map is blocked.
    """

    def __init__(self, floor: Floor, pool: pb.Pool) -> None:
        self._floor = floor
        self.time = pool.time
        self.positions = floor.to_pairs(pool.positions)
        self.facings: NDArray[np.uint8] = _arrays.decode(pool.facings)
        self.held: NDArray[np.int32] = _arrays.decode(pool.held)
        self.ids: NDArray[np.int64] = _arrays.decode(pool.ids)
        self.errands = floor.to_pairs(pool.errands)
        self.done: NDArray[np.int32] = _arrays.decode(pool.done)
        self.obstacles = floor.obstacles

    def distances_to(self, place: ArrayLike) -> NDArray[np.int32]:
        """Returns the moves from each cell to a free one, of shape (rows, columns)."""
        return self._floor.distances_to(place)


Scheduler = Callable[[Pool], ArrayLike]


def ask_scheduler(scheduler: Scheduler, floor: Floor, pool: pb.Pool) -> pb.Schedule:
    """Returns a scheduler's answer. The server checks it against the rules."""
    answer = scheduler(Pool(floor, pool))
    try:
        return pb.Schedule(tasks=list(np.asarray(answer).tolist()))
    except (TypeError, ValueError):
        raise RefusedError(
            f"time {pool.time}: a scheduler returns for each robot the index of a task, or -1"
        ) from None
