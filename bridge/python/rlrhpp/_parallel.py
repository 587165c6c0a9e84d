"""One warehouse in which each robot chooses its moves, for PettingZoo."""

import copy
from collections.abc import Mapping
from typing import Any

import numpy as np
from gymnasium.error import ResetNeeded
from gymnasium.spaces import Box, Space
from numpy.typing import ArrayLike, NDArray
from pettingzoo import ParallelEnv

from rlrhpp import _render
from rlrhpp._batch_env import BatchEnv
from rlrhpp._errors import RefusedError
from rlrhpp._seeds import check_seed
from rlrhpp._warehouses import check_render_mode

Patches = dict[str, NDArray[Any]]
Infos = dict[str, dict[str, Any]]


class WarehouseParallelEnv(ParallelEnv[str, NDArray[Any], int]):
    """A warehouse in which each robot sees a patch round it, and chooses a move at every step.

    The moves are 0 to 4: wait, up, down, left and right. docs/moves.md lists the options.

    Attributes:
        config: The simulation's options, defaults included.
        map: One string of role letters for each row.
        obstacles: Booleans of shape (rows, columns), true where the map is blocked.
        units: For each plane of a patch, the byte that stands for 1.
        info: The `time`, `total_tasks` and `longest_stall` of the episode so far.
    """

    metadata = {  # noqa: RUF012 (PettingZoo's convention)
        "name": "rlrhpp_warehouse_v0",
        "render_modes": _render.MODES,
        "render_fps": 10,
        "is_parallelizable": True,
    }

    def __init__(self, render_mode: str | None = None, **options: Any) -> None:
        if batched := {"num_envs", "mix", "autoreset"}.intersection(options):
            raise RefusedError(f"{min(batched)} is an option of rlrhpp.BatchEnv")
        self.render_mode = check_render_mode(render_mode)
        self._batch = BatchEnv(autoreset=False, **options)
        self.config = self._batch.configs[0]
        self.map = self._batch.maps[0]
        self.obstacles = self._batch.obstacles[0]
        self.units = self._batch.units
        self.info: dict[str, int] = {}

        self.possible_agents = [f"robot_{i}" for i in range(self.config["agents"])]
        self.agents: list[str] = []
        # Each robot's spaces have their own random numbers, and share the arrays of their bounds.
        self.observation_spaces = self._copies(self._batch.single_observation_space)
        self.action_spaces = self._copies(self._batch.single_action_space)
        self.state_space: Box = self._batch.single_state_space
        self._never = dict.fromkeys(self.possible_agents, False)

    def _copies(self, space: Space[Any]) -> dict[str, Space[Any]]:
        return {agent: copy.copy(space) for agent in self.possible_agents}

    def _by_agent(self, values: Any) -> dict[str, Any]:
        by_agent: dict[str, Any] = self._never.copy()  # quicker than a dictionary that has to grow
        by_agent.update(zip(self.possible_agents, values, strict=False))
        return by_agent

    def observation_space(self, agent: str) -> Space[NDArray[Any]]:
        """Returns the space of a robot's patches: (planes, rows, columns)."""
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Space[int]:
        """Returns `Discrete(5)`."""
        return self.action_spaces[agent]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Patches, Infos]:
        """Begins the episode that `rlrhpp run --seed` plays, or without a seed a training one."""
        if options and "guide" in options:
            raise RefusedError("an environment of moves keeps the guide with which it was made")
        return self._show(*self._batch.reset(seed=check_seed(seed)))

    def _show(self, patches: NDArray[Any], info: dict[str, Any]) -> tuple[Patches, Infos]:
        moves = info.pop("moves")[0].tolist()
        self.info = {key: values.item() for key, values in info.items()}
        self.agents = self.possible_agents[:] if self.info["time"] < self.config["steps"] else []
        return self._by_agent(patches[0]), self._by_agent([{"move": move} for move in moves])

    def step(
        self, actions: Mapping[str, int]
    ) -> tuple[Patches, dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        """Takes a wish from every robot. Each one's info holds the `move` that it made."""
        if not self.agents:
            raise ResetNeeded("no episode is under way: reset first")
        patches, rewards, _, _, info = self._batch.step(self._wishes(actions))
        observations, infos = self._show(patches, info)
        truncations = self._never.copy() if self.agents else dict.fromkeys(self._never, True)
        rewards_by_agent = self._by_agent(rewards[0].tolist())
        return observations, rewards_by_agent, self._never.copy(), truncations, infos

    def _wishes(self, actions: Mapping[str, int]) -> ArrayLike:
        if not isinstance(actions, Mapping):
            raise RefusedError(f"actions are a dictionary by robot, not {type(actions).__name__}")
        try:
            wishes = list(map(actions.__getitem__, self.possible_agents))
        except KeyError as missing:
            raise RefusedError(f"there is no action for {missing}") from None
        if len(actions) > len(wishes):
            stranger = next(agent for agent in actions if agent not in self._never)
            raise RefusedError(f"there is no agent {stranger!r}")
        try:
            return np.frombuffer(bytes(wishes), np.uint8)[None]
        except (TypeError, ValueError):
            return [wishes]  # the batch says what is wrong

    def state(self) -> NDArray[np.float32]:
        """Returns a picture of the whole warehouse, for a central critic."""
        state: NDArray[np.float32] = self._batch.state()[0]
        return state

    def ask(self, solver: str = "auto", **settings: Any) -> dict[str, int]:
        """Returns the actions that a built-in solver would take now. See `BatchEnv.ask`."""
        if not self.agents:
            raise ResetNeeded("no episode is under way: reset first")
        return self._by_agent(self._batch.ask(solver, **settings)[0].tolist())

    @property
    def positions(self) -> NDArray[np.int32]:
        """The row and column of each robot, of shape (agents, 2)."""
        return np.asarray(self._batch.positions[0])

    @property
    def goals(self) -> NDArray[np.int32]:
        """The row and column of each robot's next goal, or -1 twice if it has none."""
        return np.asarray(self._batch.goals[0])

    @property
    def facings(self) -> NDArray[np.uint8]:
        """The move that takes each robot forward, or 0 if robots need not turn."""
        return np.asarray(self._batch.facings[0])

    def guide(self) -> NDArray[np.float32] | None:
        """Returns the guide's costs, of shape (rows, columns, 5), or None if there is no guide."""
        return self._batch.guide(0)

    def snapshot(self) -> bytes:
        """Returns the state of the episode."""
        return self._batch.snapshot()[0]

    def restore(self, snapshot: bytes) -> tuple[Patches, Infos]:
        """Goes back to a snapshot with the same map and fleet, and returns what reset does."""
        return self._show(*self._batch.restore([snapshot]))

    def trace(self) -> dict[str, Any]:
        """Returns the episode so far, as the content of a trace file. It needs `record=True`."""
        return self._batch.trace(0)

    def render(self) -> Any:
        """Returns a picture or a text, by the render mode."""
        return self._batch.render(self.render_mode)[0] if self.render_mode else None

    def close(self) -> None:
        """Frees the environment on the server."""
        self._batch.close()


def parallel_env(**options: Any) -> WarehouseParallelEnv:
    """Returns a PettingZoo environment in which each robot chooses a move at every step."""
    return WarehouseParallelEnv(**options)
