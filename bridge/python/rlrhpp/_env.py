"""The single environment."""

import json
from typing import Any

import gymnasium
import numpy as np
from gymnasium.error import ResetNeeded
from numpy.typing import ArrayLike, NDArray

from rlrhpp import _render
from rlrhpp._create import Path
from rlrhpp._guides import guide_for_all
from rlrhpp._seeds import check_seed, draw_seed
from rlrhpp._spec import WithSpec
from rlrhpp._warehouses import Warehouses, check_render_mode, warn_of_unknown


class WarehouseEnv(WithSpec, gymnasium.Env[NDArray[Any], ArrayLike]):
    """A warehouse in which the agent chooses the robots' priorities at each planning step.

    The options are those of `rlrhpp run` and more; docs/python.md lists them.

    An observation has a row for each robot. Paths are int32 cells, padded with the last goal, and
    features are float32, roughly within ±1. Scores are not clipped, and a tie goes to the lower
    robot number. After a reset, the keys of the info that describe a step are zero. Its `lengths`
    count the rest after the last goal, so they are above `period`.

    `gymnasium.make(env.spec)` turns `max_episode_steps` into a `TimeLimit`. Give it -1 there if you
    lengthen the episodes or restore them.

    Attributes:
        config: The simulation's options, defaults included.
        map: One string of role letters for each row. A cell is row * columns + column.
        obstacles: Booleans of shape (rows, columns), true where the map is blocked.
        max_episode_steps: The calls of `step` in an episode.
    """

    metadata = {"render_modes": _render.MODES, "render_fps": 4}  # noqa: RUF012 (Gymnasium's convention)

    def __init__(self, render_mode: str | None = None, **options: Any) -> None:
        self.render_mode = check_render_mode(render_mode)
        self._warehouses = Warehouses(1, **options)
        self.config = self._warehouses.config
        self.map = self._warehouses.map
        self.obstacles = self._warehouses.obstacles
        self.max_episode_steps = self._warehouses.max_episode_steps
        self.observation_space = self._warehouses.observation_space()
        self.action_space = self._warehouses.actions.space()

    @property
    def positions(self) -> NDArray[np.int32]:
        """The row and column of each robot, of shape (agents, 2)."""
        positions: NDArray[np.int32] = self._warehouses.places()[0][0]
        return positions

    @property
    def goals(self) -> NDArray[np.int32]:
        """The row and column of each robot's next goal, or -1 twice if it has none."""
        goals: NDArray[np.int32] = self._warehouses.places()[1][0]
        return goals

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[NDArray[Any], dict[str, Any]]:
        """Begins the episode that `rlrhpp run --seed` plays, or without a seed a training one.

        `options["guide"]` replaces the guide, for this episode and the later ones. None keeps it,
        and "none" takes it away. An array gets the soft costs of `lanes` and `flow`, and its
        entries for steps that the map forbids are ignored. After `close` or a `ServerError` the
        guide is the first one again, which `config` names.
        """
        warn_of_unknown(options, "guide")
        guides = guide_for_all((options or {}).get("guide"), [0])
        seed = check_seed(seed)
        super().reset(seed=seed)
        episode = draw_seed(self.np_random) if seed is None else seed
        return self._warehouses.batch.reset({0: episode}, guides).single(0)

    def step(self, action: ArrayLike) -> tuple[NDArray[Any], float, bool, bool, dict[str, Any]]:
        """Plans in the action's order, or the best of its K, and moves the robots for a period."""
        orders = self._warehouses.actions.to_orders(action, envs=())
        outcome = self._warehouses.batch.step(orders)
        observation, info = outcome.frame.single(0)
        return observation, outcome.rewards.item(), False, outcome.truncated.item(), info

    def ask(self, solver: str = "rl", policy: Path | bytes | None = None) -> NDArray[Any]:
        """Returns the action that a built-in solver would take now, and changes nothing.

        Args:
            solver: `rhpp`, `dq`, `shortest-first` or `rl`.
            policy: For `rl`: a shipped policy's name, or a checkpoint's path or content.
        """
        if self._warehouses.times()[0] >= self.config["steps"]:
            raise ResetNeeded("the episode has ended: reset first")
        action: NDArray[Any] = self._warehouses.ask(solver, policy)[0]
        return action

    def guide(self) -> NDArray[np.float32] | None:
        """Returns the guide's costs, of shape (rows, columns, 5), or None if there is no guide."""
        return self._warehouses.batch.guide(0)[1]

    def guide_name(self) -> str:
        """Returns the guide's name or path: `none` without one, and `custom` for bare costs."""
        return self._warehouses.batch.guide(0)[0]

    def snapshot(self) -> bytes:
        """Returns the state of the episode, with its guide."""
        return self._warehouses.snapshot()[0]

    def restore(self, snapshot: bytes) -> tuple[NDArray[Any], dict[str, Any]]:
        """Goes back to a snapshot with the same map and fleet, and returns what reset does.

        Gymnasium's wrappers want one `reset` before it.
        """
        return self._warehouses.batch.restore({0: snapshot}).single(0)

    def trace(self) -> dict[str, Any]:
        """Returns the episode so far, as the content of a trace file. It needs `record=True`."""
        return dict(json.loads(self._warehouses.trace(0)))

    def render(self) -> Any:
        """Returns a picture, or a text with R for a robot and * for a goal, by the render mode."""
        return self._warehouses.render(self.render_mode)[0] if self.render_mode else None

    def close(self) -> None:
        """Frees the environment on the server."""
        self._warehouses.batch.close()
