"""A vector environment of priorities whose warehouses differ in map and fleet."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from rlrhpp._create import check_count, read_mix
from rlrhpp._errors import RefusedError
from rlrhpp._seeds import seed_for_each
from rlrhpp._state import stack_obstacles
from rlrhpp._vector import Mask, WarehouseVectorEnv
from rlrhpp._warehouses import warn_of_unknown


class MixedVectorEnv(VectorEnv[NDArray[Any], ArrayLike, NDArray[Any]]):
    """A `WarehouseVectorEnv` for each entry of `mix`, seen as one batch whose actions are scores.

    The environments take the entries in turn. Each array is padded to the largest fleet, with
    zeros or for places with -1, and the scores of the padding are ignored.

    Attributes:
        mask: Booleans of shape (num_envs, agents), false where a robot is only padding.
        obstacles: Booleans of shape (num_envs, rows, columns), true also beyond a smaller map.
        kinds: The vector environment of each entry, which has all the other methods.
    """

    def __init__(
        self,
        num_envs: int | None = None,
        *,
        mix: Sequence[Mapping[str, Any]],
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        **options: Any,
    ) -> None:
        entries = read_mix(mix, options)
        self.num_envs = check_count("num_envs", len(entries) if num_envs is None else num_envs)
        if self.num_envs < len(entries):
            raise RefusedError(f"{num_envs} environments cannot hold {len(entries)} kinds")
        if any(entry.get("action", "scores") != "scores" for entry in entries):
            raise RefusedError("the actions of a mixed batch are scores")
        self._shares = [slice(k, None, len(entries)) for k in range(len(entries))]
        self.kinds = [
            WarehouseVectorEnv(len(range(self.num_envs)[share]), autoreset_mode, **entry)
            for share, entry in zip(self._shares, entries, strict=True)
        ]
        if len({_form(kind) for kind in self.kinds}) > 1:
            raise RefusedError("the kinds of a batch need the same observation and orders")
        self.metadata = {"autoreset_mode": AutoresetMode(autoreset_mode)}
        self.mask: Mask = self._join([np.ones(_fleets(kind), np.bool_) for kind in self.kinds])
        maps = [self.kinds[i % len(entries)].map for i in range(self.num_envs)]
        self.obstacles = stack_obstacles(maps)

        self.single_observation_space = _widest([k.single_observation_space for k in self.kinds])
        self.single_action_space = _widest([k.single_action_space for k in self.kinds])
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

    def _join(self, parts: Sequence[NDArray[Any]], padding: int = 0) -> NDArray[Any]:
        """Returns the arrays of all kinds as one."""
        shape = np.max([part.shape for part in parts], axis=0)[1:]
        fill = None if parts[0].dtype == object else padding
        whole = np.full((self.num_envs, *shape), fill, parts[0].dtype)
        for share, part in zip(self._shares, parts, strict=True):
            whole[(share, *map(slice, part.shape[1:]))] = part
        return whole

    def _join_infos(self, infos: Sequence[dict[str, Any]]) -> dict[str, Any]:
        joined: dict[str, Any] = {}
        for key, sample in {k: v for info in infos for k, v in info.items()}.items():
            if isinstance(sample, dict):
                joined[key] = self._join_infos([info.get(key, {}) for info in infos])
                continue
            fill = None if sample.dtype == object else 0
            blanks = [
                np.full((k.num_envs, *sample.shape[1:]), fill, sample.dtype) for k in self.kinds
            ]
            joined[key] = self._join([i.get(key, b) for i, b in zip(infos, blanks, strict=True)])
        return joined

    def reset(
        self,
        *,
        seed: int | Sequence[int | None] | None = None,
        options: dict[str, Any] | None = None,
    ) -> tuple[NDArray[Any], dict[str, Any]]:
        """Begins an episode in each environment, or in those of `options["reset_mask"]`."""
        warn_of_unknown(options, "reset_mask")
        seeds = seed_for_each(seed, self.num_envs)
        mask = np.asarray((options or {}).get("reset_mask", np.ones(self.num_envs, np.bool_)))
        if mask.shape != (self.num_envs,):
            raise RefusedError(f"reset_mask must be {self.num_envs} booleans")
        outcomes = [
            kind.reset(seed=seeds[share], options={"reset_mask": mask[share]})
            for kind, share in zip(self.kinds, self._shares, strict=True)
        ]
        observations, infos = zip(*outcomes, strict=True)
        return self._join(observations), self._join_infos(infos)

    def step(
        self, actions: ArrayLike
    ) -> tuple[NDArray[Any], NDArray[np.float64], Mask, Mask, dict[str, Any]]:
        """Gives each environment its scores. The kinds step one after another."""
        scores = np.asarray(actions)
        if scores.shape != self.action_space.shape or scores.dtype.kind not in "iuf":
            raise RefusedError(f"expected scores of shape {self.action_space.shape}")
        own = [
            scores[share, ..., : kind.config["agents"]]
            for kind, share in zip(self.kinds, self._shares, strict=True)
        ]
        if any(np.isnan(part).any() for part in own):  # before any kind has stepped
            raise RefusedError("a score is NaN")
        *arrays, infos = zip(*map(WarehouseVectorEnv.step, self.kinds, own), strict=True)
        observations, rewards, terminated, truncated = map(self._join, arrays)
        info = self._join_infos(infos)
        for i in np.flatnonzero(info.get("_final_obs", ())):
            final, padded = info["final_obs"][i], np.zeros_like(observations[i])
            padded[: len(final)] = final
            info["final_obs"][i] = padded
        return observations, rewards, terminated, truncated, info

    def ask(self, *args: Any, **kwargs: Any) -> NDArray[Any]:
        """Returns the scores that a built-in solver would give now. See `WarehouseEnv.ask`."""
        return self._join([kind.ask(*args, **kwargs) for kind in self.kinds])

    @property
    def positions(self) -> NDArray[np.int32]:
        """The row and column of each robot, of shape (num_envs, agents, 2)."""
        return self._join([kind.positions for kind in self.kinds], -1)

    @property
    def goals(self) -> NDArray[np.int32]:
        """The row and column of each robot's next goal, or -1 twice if it has none."""
        return self._join([kind.goals for kind in self.kinds], -1)

    def close_extras(self, **kwargs: Any) -> None:
        """Frees the environments on the server."""
        for kind in getattr(self, "kinds", ()):
            kind.close()


def _fleets(kind: WarehouseVectorEnv) -> tuple[int, int]:
    return kind.num_envs, kind.config["agents"]


def _form(kind: WarehouseVectorEnv) -> tuple[Any, ...]:
    """Returns what must be equal for the arrays of two kinds to fit together."""
    shape = kind.single_observation_space.shape or ()
    width = np.prod(shape) // kind.config["agents"]
    return kind.config["observation"], len(shape), width, kind.config["orders"]


def _widest(boxes: Sequence[Any]) -> Box:
    """Returns a box that holds each of some boxes, once it is padded."""
    shape = np.max([box.shape for box in boxes], axis=0)
    low, high = min(box.low.min() for box in boxes), max(box.high.max() for box in boxes)
    return Box(low, high, tuple(shape.tolist()), boxes[0].dtype)
