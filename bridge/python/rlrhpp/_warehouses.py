"""What the single and the vector environment have in common."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import msgpack
import numpy as np
from gymnasium.spaces import Box
from numpy.typing import NDArray

from rlrhpp import _render
from rlrhpp._arrays import DTYPES, find_obstacles, to_pairs
from rlrhpp._batch import Batch
from rlrhpp._create import Path, check_count, make_create, make_orderer
from rlrhpp._endpoint import take_endpoint
from rlrhpp._errors import RefusedError
from rlrhpp._spaces import Actions

# Features lie roughly within [-1, 1], but none is clipped. Gymnasium wants finite bounds.
_FEATURE_BOUND = 1e6


def check_render_mode(mode: str | None) -> str | None:
    """Returns a mode that the environments know."""
    if mode not in (None, *_render.MODES):
        raise RefusedError(f"unknown render_mode {mode!r}: choose from {_render.MODES}")
    return mode


def warn_of_unknown(options: dict[str, Any] | None, *known: str) -> None:
    """Warns of the options of a reset that have no effect. A wrapper may pass on its own."""
    for key in options or {}:
        if key not in known:
            message = f"reset ignores the option {key!r}: it takes {' and '.join(known)}"
            warnings.warn(message, stacklevel=3)


class Warehouses:
    """A batch, with the options that concern only the client."""

    def __init__(
        self,
        envs: int,
        *,
        action: str = "scores",
        orders: int = 1,
        flat: bool = False,
        **options: Any,
    ) -> None:
        endpoint = take_endpoint(options)
        self.envs = check_count("num_envs", envs)
        create = make_create(self.envs, orders=orders, **options)
        self.batch = Batch(create, endpoint, flat, [options.get("scheduler")])

        spec = self.batch.spec
        self.config: dict[str, Any] = msgpack.unpackb(spec.options)
        self.max_episode_steps: int = math.ceil(self.config["steps"] / self.config["period"])
        self.map = list(spec.map)
        self.obstacles = find_obstacles(self.map)
        self.actions = Actions(action, self.config["orders"], self.config["agents"])
        self._dtype = DTYPES[spec.observation.type]
        shape = tuple(spec.observation.shape)
        self._shape = (int(np.prod(shape)),) if flat else shape

    def observation_space(self) -> Box:
        """Returns the space of one environment's observations."""
        if self._dtype.kind == "i":
            return Box(0, len(self.map) * len(self.map[0]) - 1, self._shape, np.int32)
        return Box(-_FEATURE_BOUND, _FEATURE_BOUND, self._shape, np.float32)

    def times(self) -> Sequence[int]:
        """Returns the time step of each environment."""
        return self.batch.episodes().times

    def places(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Returns where the robots and their next goals are, as [envs, agents, 2]."""
        self.batch.check_begun()
        positions, goals = self.batch.locate()
        columns = len(self.map[0])
        return to_pairs(positions, columns), to_pairs(goals, columns)

    def ask(self, solver: str, policy: Path | bytes | None) -> NDArray[Any]:
        """Returns a built-in solver's action for each environment."""
        orders = self.batch.ask(make_orderer(solver, policy), self.actions.count)
        return self.actions.from_orders(orders)

    def snapshot(self) -> list[bytes]:
        """Returns the state of each environment."""
        self.batch.check_begun()
        states = self.batch.snapshot()
        return [states[i] for i in range(self.envs)]

    def trace(self, index: int) -> bytes:
        """Returns the JSON record of one environment's episode."""
        if not self.config["record"]:
            raise RefusedError("there is no trace: make the environment with record=True")
        return self.batch.trace(index)

    def render(self, mode: str) -> tuple[Any, ...]:
        """Returns a picture or a text of each environment."""
        draw = _render.draw_text if check_render_mode(mode) == "ansi" else _render.draw_picture
        return tuple(draw(self.map, *scene) for scene in zip(*self.batch.locate(), strict=True))
