"""What a Python solver gets to see."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlrhpp import _arrays
from rlrhpp._errors import RefusedError
from rlrhpp._floor import Floor
from rlrhpp._moves import Patches
from rlrhpp.v1 import bridge_pb2 as pb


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

    def __init__(self, floor: Floor, patches: Patches, question: pb.Question) -> None:
        self._floor, self._patches, self._question = floor, patches, question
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
        return self._floor.distances_to(place)

    @property
    def guide(self) -> NDArray[np.float32] | None:
        """The guide's costs, of shape (rows, columns, 5), or None if there is no guide."""
        return self._floor.guide

    @property
    def observations(self) -> NDArray[Any]:
        """The robots' patches, as `parallel_env` gives them. They need the option `channels`."""
        if not self._question.HasField("observations"):
            raise RefusedError("there are no observations: give the run the option channels")
        return self._patches.convert(_arrays.view(self._question.observations))
