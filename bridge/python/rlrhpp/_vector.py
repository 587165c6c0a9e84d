"""The vector environment."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium.utils import seeding
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from rlrhpp._attributes import Attributes, call_method
from rlrhpp._batch import Frame
from rlrhpp._create import Path, check_count
from rlrhpp._env import WarehouseEnv
from rlrhpp._errors import RefusedError
from rlrhpp._guides import guides_for_batch
from rlrhpp._seeds import draw_seed, seed_for_each
from rlrhpp._spec import WithSpec
from rlrhpp._warehouses import Warehouses, check_render_mode, warn_of_unknown

Mask = NDArray[np.bool_]


class WarehouseVectorEnv(WithSpec, VectorEnv[NDArray[Any], ArrayLike, NDArray[Any]]):
    """Many warehouses, stepped on all cores in one round trip.

    It takes the options of `WarehouseEnv`, and returns exactly what a
    `SyncVectorEnv` of those would, in each autoreset mode. Results do not depend on `threads`.
    With `features`, a short `path_length` spares most of the data that crosses the bridge.

    After a server's restart, a reset or restore of every environment connects again, and the
    guides stay. Episodes that were lost cannot be reset in part.
    """

    metadata = {**WarehouseEnv.metadata, "autoreset_mode": AutoresetMode.NEXT_STEP}  # noqa: RUF012

    def __init__(
        self,
        num_envs: int = 1,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        render_mode: str | None = None,
        max_episode_steps: int | None = None,
        **options: Any,
    ) -> None:
        self.autoreset_mode = AutoresetMode(autoreset_mode)
        self.metadata = {**self.metadata, "autoreset_mode": self.autoreset_mode}
        self.render_mode = check_render_mode(render_mode)
        self._attributes = Attributes()
        self._warehouses = _make_warehouses(num_envs, max_episode_steps, options)
        self.num_envs = self._warehouses.envs
        self.config = self._warehouses.config
        self.map = self._warehouses.map
        self.obstacles = self._warehouses.obstacles
        self.max_episode_steps = self._warehouses.max_episode_steps
        self.single_observation_space = self._warehouses.observation_space()
        self.single_action_space = self._warehouses.actions.space()
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

        self._everyone = np.ones(self.num_envs, np.bool_)
        self._rngs = [seeding.np_random()[0] for _ in range(self.num_envs)]
        # Seeds are drawn ahead, so that a refused step uses up none.
        self._next_seeds = [draw_seed(rng) for rng in self._rngs]

    @property
    def positions(self) -> NDArray[np.int32]:
        """The row and column of each robot, of shape (num_envs, agents, 2)."""
        return self._warehouses.places()[0]

    @property
    def goals(self) -> NDArray[np.int32]:
        """The row and column of each robot's next goal, or -1 twice if it has none."""
        return self._warehouses.places()[1]

    def reset(
        self,
        *,
        seed: int | Sequence[int | None] | None = None,
        options: dict[str, Any] | None = None,
    ) -> tuple[NDArray[Any], dict[str, Any]]:
        """Begins an episode in each environment, or in those of `options["reset_mask"]`.

        An integer seed gives environment i the episode of seed + i. `options["guide"]` replaces
        the guide of those environments: it is one for all, or a list with one or None for each.
        """
        warn_of_unknown(options, "guide", "reset_mask")
        seeds = seed_for_each(seed, self.num_envs)
        mask = np.asarray((options or {}).get("reset_mask", self._everyone))
        if mask.shape != (self.num_envs,) or mask.dtype != np.bool_:
            raise RefusedError(f"reset_mask must be {self.num_envs} booleans")
        given = (options or {}).get("guide")
        indices = np.flatnonzero(mask).tolist()
        guides = guides_for_batch(given, self.num_envs, indices)
        super().reset(seed=seeds[0])

        episodes = self._upcoming(indices)
        episodes |= {i: s for i, s in enumerate(seeds) if s is not None and mask[i]}
        frame = self._warehouses.batch.reset(episodes, guides)
        for i in episodes:
            if seeds[i] is not None:
                self._rngs[i] = seeding.np_random(seeds[i])[0]
        return self._advance(frame, episodes), _masked(frame, mask)

    def _upcoming(self, indices: list[int]) -> dict[int, int]:
        return {i: self._next_seeds[i] for i in indices}

    def _advance(self, frame: Frame, begun: dict[int, int]) -> NDArray[Any]:
        """Notes the episodes that began with a frame, and returns its observations."""
        for i in begun:
            self._next_seeds[i] = draw_seed(self._rngs[i])
        return frame.observations

    def step(
        self, actions: ArrayLike
    ) -> tuple[NDArray[Any], NDArray[np.float64], Mask, Mask, dict[str, Any]]:
        """Gives each environment its action. If one is refused, no environment changes."""
        idle: list[int] = []
        resets: list[int] = []
        if self.autoreset_mode is AutoresetMode.NEXT_STEP:
            idle = resets = self._ending_within(0)
        elif self.autoreset_mode is AutoresetMode.SAME_STEP:
            resets = self._ending_within(self.config["period"])

        orders = self._warehouses.actions.to_orders(actions, (self.num_envs,), idle)
        episodes = self._upcoming(resets)
        outcome = self._warehouses.batch.step(orders, idle, episodes)

        info = _with_mask(outcome.frame.info, self._everyone)
        if outcome.final:
            ended = np.zeros(self.num_envs, np.bool_)
            ended[resets] = True
            info["final_obs"] = np.full(self.num_envs, None, object)
            for i in episodes:
                info["final_obs"][i] = outcome.final.observations[i]
            info["final_info"] = _masked(outcome.final, ended)
            info["_final_obs"], info["_final_info"] = ended, ended.copy()
        observations = self._advance(outcome.frame, episodes)
        terminated = np.zeros(self.num_envs, np.bool_)
        return observations, outcome.rewards, terminated, outcome.truncated, info

    def _ending_within(self, steps: int) -> list[int]:
        """Returns the environments whose episodes have at most so many time steps left."""
        earliest = self.config["steps"] - steps
        return [i for i, time in enumerate(self._warehouses.times()) if time >= earliest]

    def ask(self, solver: str = "rl", policy: Path | bytes | None = None) -> NDArray[Any]:
        """Returns the actions that a built-in solver would take now. See `WarehouseEnv.ask`.

        An environment whose episode has ended gets the robots in the order of their numbers.
        """
        return self._warehouses.ask(solver, policy)

    def guide(self, index: int) -> NDArray[np.float32] | None:
        """Returns the costs of one environment's guide. See `WarehouseEnv.guide`."""
        return self._warehouses.batch.guide(index)[1]

    def guide_name(self, index: int) -> str:
        """Returns the name of one environment's guide. See `WarehouseEnv.guide_name`."""
        return self._warehouses.batch.guide(index)[0]

    def snapshot(self) -> list[bytes]:
        """Returns the state of each environment's episode."""
        return self._warehouses.snapshot()

    def restore(self, snapshots: Sequence[bytes]) -> tuple[NDArray[Any], dict[str, Any]]:
        """Gives each environment a state, and returns what reset does. Several may get the same."""
        if isinstance(snapshots, bytes) or len(snapshots) != self.num_envs:
            raise RefusedError(f"expected a list of {self.num_envs} snapshots")
        frame = self._warehouses.batch.restore(dict(enumerate(snapshots)))
        return self._advance(frame, {}), _with_mask(frame.info, self._everyone)

    def trace(self, index: int) -> dict[str, Any]:
        """Returns one environment's episode so far. See `WarehouseEnv.trace`."""
        return dict(json.loads(self._warehouses.trace(index)))

    def render(self) -> tuple[Any, ...] | None:
        """Returns a picture or a text of each environment, by the render mode."""
        return self._warehouses.render(self.render_mode) if self.render_mode else None

    def call(self, name: str, *args: Any, **kwargs: Any) -> tuple[Any, ...]:
        """Returns an attribute of each environment, or what a method that changes nothing gives."""
        indices = range(self.num_envs)
        if not callable(getattr(WarehouseEnv, name, None)):
            values = self._attributes.get(self, name, indices)
            return tuple(value(*args, **kwargs) if callable(value) else value for value in values)
        return tuple(call_method(self, name, indices, *args, **kwargs))

    def get_attr(self, name: str) -> tuple[Any, ...]:
        """Returns an attribute of each environment."""
        return self.call(name)

    def set_attr(self, name: str, values: Any) -> None:
        """Sets `render_mode`, or an attribute of your own. A list or tuple has a value for each."""
        if not isinstance(values, list | tuple):
            values = [values] * self.num_envs
        if len(values) != self.num_envs:
            raise RefusedError(f"{len(values)} values for {self.num_envs} environments")
        self._attributes.set(self, name, dict(enumerate(values)))

    def close_extras(self, **kwargs: Any) -> None:
        """Frees the environments on the server."""
        if hasattr(self, "_warehouses"):  # some Gymnasium versions close one that failed to start
            self._warehouses.batch.close()


def _make_warehouses(envs: int, limit: int | None, options: dict[str, Any]) -> Warehouses:
    """Cuts the episodes to a limit, as the `TimeLimit` of `gymnasium.make` does. -1 is none."""
    if limit is None or limit == -1:
        return Warehouses(envs, **options)
    limit = check_count("max_episode_steps", limit)
    warehouses = Warehouses(envs, **options)
    if warehouses.max_episode_steps <= limit:
        return warehouses
    warehouses.batch.close()
    steps = limit * warehouses.config["period"]
    return Warehouses(envs, **{**options, "steps": steps})


def _masked(frame: Frame, mask: Mask) -> dict[str, Any]:
    """Returns a frame's info for some environments, and zeros for the others."""
    info = {key: values.copy() for key, values in frame.info.items()}
    for values in info.values():
        values[~mask] = 0
    return _with_mask(info, mask)


def _with_mask(info: dict[str, NDArray[Any]], mask: Mask) -> dict[str, Any]:
    """Returns an info in Gymnasium's form, where `_key` says which environments have `key`."""
    both = {}
    for key, values in info.items():
        both[key] = values
        both["_" + key] = mask.copy()
    return both
