"""The pointer decoder (section 4.4.2), which picks one robot at a time."""

import math
from dataclasses import dataclass

import torch
from numpy.typing import ArrayLike
from torch import Tensor, nn

from rlrhpp._errors import RefusedError
from rlrhpp.torch._architecture import Architecture
from rlrhpp.torch._layers import attend

_LOGIT_BOUND = 10
_FEATURE_GAIN = 10  # of the shortcut


class Queries(nn.Module):
    """Eq. 13: the query after each robot, and in one more row that of the first choice."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.of_mean = nn.Linear(a.dim, a.dim, bias=False)
        self.of_last = nn.Linear(a.dim, a.dim, bias=False)
        self.first = nn.Parameter(torch.zeros(a.dim))

    def forward(self, robots: Tensor) -> Tensor:
        first = self.first.expand(len(robots), 1, -1)
        of_last = torch.cat([self.of_last(robots), first], dim=1)
        return self.of_mean(robots.mean(dim=1, keepdim=True)) + of_last


class Shortcut(nn.Module):
    """A score for each robot, which is linear in its embedding and its features."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.of_embedding = nn.Parameter(torch.zeros(a.dim))
        self.of_features = nn.Parameter(torch.zeros(a.robot_features))

    def forward(self, robots: Tensor, features: Tensor) -> Tensor:
        return robots @ self.of_embedding + _FEATURE_GAIN * (features @ self.of_features)


@dataclass(frozen=True)
class Orders:
    """A distribution over priority orders for each observation of a batch. An `Actor` makes it."""

    batch_shape: tuple[int, ...]
    _heads: int
    # The first axis of these is the flattened batch, and the second the robot.
    _queries: Tensor
    _key_values: Tensor
    _keys: Tensor
    _shortcut: Tensor

    def sample(self, count: int = 1, generator: torch.Generator | None = None) -> Tensor:
        """Draws orders of shape (..., count, robots), with the highest priority first (Eq. 17)."""
        batch, robots = self._shortcut.shape
        if count < 1:
            raise RefusedError(f"there must be at least one order, not {count}")
        left = self._shortcut.new_ones(batch, count, robots, dtype=torch.bool)
        last = self._shortcut.new_full((batch, count), robots, dtype=torch.long)
        choices = []
        with torch.no_grad():
            for _ in range(robots):
                chances = self._log_probs(last, left).exp().flatten(0, 1)
                last = torch.multinomial(chances, 1, generator=generator).view(batch, count)
                left.scatter_(-1, last[..., None], False)
                choices.append(last)
        return torch.stack(choices, dim=-1).view(*self.batch_shape, count, robots)

    def score(self, orders: Tensor | ArrayLike) -> tuple[Tensor, Tensor]:
        """Returns the log-probability of each choice, and the entropy that it was made under.

        Both have the shape of the orders, which is (..., count, robots), and both have gradients.
        The log-probability of an order is the sum over its choices.
        """
        given = torch.as_tensor(orders, device=self._shortcut.device)
        self._check(given)
        batch, robots = self._shortcut.shape
        chosen = given.long().reshape(batch, -1, robots)
        last = nn.functional.pad(chosen[..., :-1], (1, 0), value=robots)
        ranks = chosen.argsort()
        left = ranks[..., None, :] >= torch.arange(robots, device=ranks.device)[:, None]
        left = left.flatten(1, 2)

        log_probs = self._log_probs(last.flatten(1), left)
        log_prob = log_probs.gather(-1, chosen.reshape(batch, -1, 1))
        entropy = -(log_probs.exp() * log_probs.masked_fill(~left, 0)).sum(dim=-1)
        return log_prob.view(given.shape), entropy.view(given.shape)

    def _log_probs(self, last: Tensor, left: Tensor) -> Tensor:
        """Eq. 14 to 16 for some choices, from the robot before each and those that are left."""
        queries = self._queries.take_along_dim(last[..., None], dim=1)
        glimpses = attend(queries, self._key_values, self._heads, left[:, None])
        fit = glimpses @ self._keys.mT / math.sqrt(glimpses.shape[-1])
        logits = _LOGIT_BOUND * fit.tanh() + self._shortcut[:, None]
        return logits.masked_fill(~left, -math.inf).log_softmax(dim=-1)

    def _check(self, orders: Tensor) -> None:
        robots = self._shortcut.shape[-1]
        shape = tuple(orders.shape)
        if len(shape) < 2 or (*shape[:-2], shape[-1]) != (*self.batch_shape, robots) or 0 in shape:
            expected = ", ".join(map(str, (*self.batch_shape, "count", robots)))
            raise RefusedError(f"expected orders of shape ({expected}), not {shape}")
        if (orders.sort().values != torch.arange(robots, device=orders.device)).any():
            raise RefusedError(f"an order must list the robots 0 to {robots - 1}, each once")


class Decoder(nn.Module):
    """Turns the robots' embeddings into a distribution over their orders."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.heads = a.heads
        self.key_values = nn.Linear(a.dim, 2 * a.dim, bias=False)  # Eq. 12
        self.keys = nn.Linear(a.dim, a.dim, bias=False)
        # Projecting the keys gives the same logits as projecting the glimpses.
        self.projection = nn.Linear(a.dim, a.dim, bias=False)
        self.queries = Queries(a)
        self.shortcut = Shortcut(a) if a.shortcut else None

    def forward(self, robots: Tensor, features: Tensor, batch_shape: tuple[int, ...]) -> Orders:
        if self.shortcut is None:
            shortcut = robots.new_zeros(robots.shape[:2])
        else:
            shortcut = self.shortcut(robots, features)
        keys = self.projection(self.keys(robots))
        return Orders(
            batch_shape, self.heads, self.queries(robots), self.key_values(robots), keys, shortcut
        )
