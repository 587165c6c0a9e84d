"""The parts of the encoder. Tokens have the shape [batch, steps, robots, dim].

The order in which a module makes its children is that of their weights in a checkpoint. Its own
parameters come after them.
"""

import math

import torch
from torch import Tensor, nn
from torch.nn import functional

from rlrhpp.torch._architecture import Architecture
from rlrhpp.torch._observation import Observation

# Attention to neighbours has a bias for each distance up to _FAR, and one for the robot itself.
_FAR = 14
_ITSELF = 15


def attend(queries: Tensor, kv: Tensor, heads: int, mask: Tensor | None = None) -> Tensor:
    """Eq. 6 for all heads. A row of kv has each head's key and value in turn.

    The mask broadcasts to [..., heads, queries, keys]. It is added to the scores, or if it is
    boolean, it says which keys count.
    """
    queries = queries.unflatten(-1, (heads, -1)).transpose(-2, -3)
    keys, values = kv.unflatten(-1, (heads, -1)).transpose(-2, -3).chunk(2, dim=-1)
    mixed = functional.scaled_dot_product_attention(queries, keys, values, attn_mask=mask)
    return mixed.transpose(-2, -3).flatten(-2)


def sinusoids(tokens: Tensor) -> Tensor:
    """Returns the Transformer's encoding of the time index, to be added to the tokens."""
    _, steps, _, dim = tokens.shape
    rates = 10000 ** (-torch.arange(0, dim, 2, dtype=torch.float64) / dim)
    angles = torch.arange(steps)[:, None] * rates
    return torch.stack([angles.sin(), angles.cos()], dim=-1).view(steps, 1, dim).to(tokens)


class CellEmbedding(nn.Module):
    """A learned vector for each cell (Eq. 3)."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.cells = nn.Embedding(a.rows * a.cols, a.dim)

    def forward(self, observation: Observation) -> Tensor:
        return self.cells(observation.paths)


class FeatureEmbedding(nn.Module):
    """A linear map of the features of a robot, and of a step of its path."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.robot = nn.Linear(a.robot_features, a.dim)
        self.step = nn.Linear(a.step_features, a.dim, bias=False)

    def forward(self, observation: Observation) -> Tensor:
        of_robot = self.robot(observation.robot_features)
        return of_robot[:, None] + self.step(observation.step_features)


class FeedForward(nn.Module):
    """A perceptron, which is added to its normalised input."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(a.dim)
        self.up = nn.Linear(a.dim, 2 * a.dim)
        self.down = nn.Linear(2 * a.dim, a.dim)

    def forward(self, tokens: Tensor, _: Observation) -> Tensor:
        tokens = self.norm(tokens)
        return tokens + self.down(self.up(tokens).relu())


class _Attention(nn.Module):
    """Attention along the last axis but one, which is added to its normalised input."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.heads = a.heads
        self.norm = nn.LayerNorm(a.dim)
        self.query = nn.Linear(a.dim, a.dim)
        self.key_value = nn.Linear(a.dim, 2 * a.dim)
        self.out = nn.Linear(a.dim, a.dim)

    def mix(self, tokens: Tensor, bias: Tensor | None = None) -> Tensor:
        tokens = self.norm(tokens)
        mixed = attend(self.query(tokens), self.key_value(tokens), self.heads, bias)
        return tokens + self.out(mixed)


class Temporal(_Attention):
    """Attention along each robot's path (Eq. 4 to 8). It may return time index 0 alone."""

    def __init__(self, a: Architecture, first_only: bool) -> None:
        super().__init__(a)
        self.first_only = first_only

    def forward(self, tokens: Tensor, _: Observation) -> Tensor:
        tokens = self.mix(tokens.transpose(1, 2)).transpose(1, 2)
        return tokens[:, :1] if self.first_only else tokens


class Spatial(_Attention):
    """Attention across all robots at each time index (Eq. 9 to 11)."""

    def forward(self, tokens: Tensor, _: Observation) -> Tensor:
        return self.mix(tokens)


class Local(_Attention):
    """Attention of each robot to itself and its nearest neighbours, with a bias for distance."""

    def __init__(self, a: Architecture) -> None:
        super().__init__(a)
        self.neighbours = a.neighbours
        self.distance_bias = nn.Parameter(torch.zeros(a.heads, _ITSELF + 1))

    def forward(self, tokens: Tensor, observation: Observation) -> Tensor:
        _, steps, robots, _ = tokens.shape
        distances = _distances(observation.paths[:, :steps], observation.cols)
        numbers = torch.arange(robots, device=tokens.device)
        itself = numbers[:, None] == numbers

        # The robot itself ranks first, and among equals the lower number.
        keys = (distances * robots + numbers).masked_fill(itself, -1)
        nearest = keys.topk(min(self.neighbours + 1, robots), largest=False).values
        too_far = keys > nearest[..., -1:]

        bias = self.distance_bias[:, distances.clamp(max=_FAR).masked_fill(itself, _ITSELF)]
        return self.mix(tokens, bias.masked_fill(too_far, -math.inf).movedim(0, 2))


def _distances(cells: Tensor, cols: int) -> Tensor:
    """Returns the Manhattan distance between each two cells of the last axis."""
    a, b = cells[..., :, None], cells[..., None, :]
    return (a // cols - b // cols).abs() + (a % cols - b % cols).abs()
