"""The two forms of an action, and their conversion to and from priority orders."""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium.spaces import Box, MultiDiscrete, Space
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from rlrhpp._errors import RefusedError


class Permutations(MultiDiscrete):
    """Arrays whose last axis lists 0 to n - 1, each once."""

    def __init__(self, shape: tuple[int, ...], seed: np.random.Generator | None = None) -> None:
        super().__init__(np.full(shape, shape[-1]), dtype=np.int64, seed=seed)

    def _identity(self) -> NDArray[np.int64]:
        return np.broadcast_to(np.arange(self.shape[-1], dtype=np.int64), self.shape)

    def sample(self, mask: Any = None, probability: Any = None) -> NDArray[np.int64]:
        """Returns uniformly random permutations."""
        if mask is not None or probability is not None:
            raise ValueError("permutations cannot be sampled with a mask or probabilities")
        return self.np_random.permuted(self._identity(), axis=-1)

    def contains(self, x: Any) -> bool:
        """Returns whether x has the space's shape and holds only permutations."""
        return super().contains(x) and np.array_equal(np.sort(x), self._identity())

    def __repr__(self) -> str:
        return f"Permutations({self.shape})"


@batch_space.register(Permutations)
def _batch_permutations(space: Permutations, n: int = 1) -> Permutations:
    return Permutations((n, *space.shape), seed=copy.deepcopy(space.np_random))


class Actions:
    """Actions of one form: `scores`, or explicit `orders`, K of them at a time."""

    def __init__(self, form: str, orders: int, agents: int) -> None:
        if form not in ("scores", "orders"):
            raise RefusedError(f"unknown action {form!r}: choose from orders, scores")
        self.form = form
        self.count = orders
        self.agents = agents
        self.shape = (agents,) if orders == 1 else (orders, agents)

    def space(self) -> Space[NDArray[Any]]:
        """Returns the space of one environment's actions."""
        if self.form == "scores":
            return Box(-1, 1, self.shape, np.float32)
        return Permutations(self.shape)

    def to_orders(
        self, actions: ArrayLike, envs: tuple[int, ...], idle: Sequence[int] = ()
    ) -> NDArray[Any]:
        """Returns [envs, K, agents] orders. `envs` is () for a single action."""
        try:
            values = np.asarray(actions)
        except ValueError:
            raise RefusedError("the actions differ in shape") from None
        batch_shape, action_shape = values.shape[: len(envs)], values.shape[len(envs) :]
        well_shaped = len(action_shape) in (1, 2) and action_shape[-1] == self.agents
        if batch_shape != envs or not well_shaped:
            raise RefusedError(self._mismatch(envs, values))
        count = action_shape[0] if len(action_shape) == 2 else 1
        if count != self.count:
            raise RefusedError(f"{self._mismatch(envs, values)}: the option orders is {self.count}")
        if values.dtype.kind not in "iuf":
            raise RefusedError(f"an action holds numbers, not {values.dtype}")
        values = values.reshape(envs[0] if envs else 1, count, self.agents)

        if self.form == "scores":
            _refuse(np.isnan(values), idle, "a score is NaN")
            scores = values if values.dtype.kind == "f" else values.astype(np.float64)
            return (-scores).argsort(kind="stable")
        known = (values >= 0) & (values < self.agents) & (values == np.floor(values))
        _refuse(~known, idle, f"an order must list the robots 0 to {self.agents - 1}")
        return np.where(known, values, 0)

    def _mismatch(self, envs: tuple[int, ...], values: NDArray[Any]) -> str:
        return f"expected an action of shape {envs + self.shape}, not {values.shape}"

    def from_orders(self, orders: NDArray[np.int32]) -> NDArray[Any]:
        """Returns, for each environment, the action that stands for its orders."""
        orders = orders.reshape(len(orders), *self.shape)
        if self.form == "orders":
            return orders.astype(np.int64)
        score_by_rank = np.linspace(1, -1, self.agents, dtype=np.float32)
        return score_by_rank[np.argsort(orders)]


def _refuse(wrong: NDArray[np.bool_], idle: Sequence[int], reason: str) -> None:
    if idle:
        wrong[list(idle)] = False
    if np.count_nonzero(wrong):  # which is quicker than `any`
        raise RefusedError(f"environment {np.argwhere(wrong)[0, 0]}: {reason}")
