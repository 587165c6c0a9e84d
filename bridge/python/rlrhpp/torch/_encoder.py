"""The encoders, which turn the tokens into an embedding for each robot, as policy/network.go."""

import torch
from torch import Tensor, nn

from rlrhpp.torch._architecture import Architecture
from rlrhpp.torch._layers import FeedForward, Local, Spatial, Temporal
from rlrhpp.torch._observation import Observation


class Encoder(nn.Module):
    """Temporal and spatial attention in turn (section 4.4.1)."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.blocks = nn.ModuleList()
        for layer in range(1, a.layers + 1):
            temporal = Temporal(a, first_only=layer == a.layers) if a.temporal else FeedForward(a)
            self.blocks.extend([temporal, FeedForward(a), _spatial_block(a), FeedForward(a)])

    def forward(self, tokens: Tensor, observation: Observation) -> Tensor:
        for block in self.blocks:
            tokens = block(tokens, observation)
        return tokens[:, 0]


def _spatial_block(a: Architecture) -> nn.Module:
    if not a.spatial:
        return FeedForward(a)
    return Local(a) if a.neighbours else Spatial(a)


class ConvolutionalEncoder(nn.Module):
    """Yan and Wu's: the paths meet in a volume of space and time (section 5.6.3)."""

    def __init__(self, a: Architecture) -> None:
        super().__init__()
        self.layers = nn.ModuleList(
            nn.ModuleList([
                nn.Conv3d(a.dim, a.dim, kernel_size=3, padding=1),
                Temporal(a, first_only=layer == a.layers),
                FeedForward(a),
            ])
            for layer in range(1, a.layers + 1)
        )  # fmt: skip

    def forward(self, tokens: Tensor, observation: Observation) -> Tensor:
        batch, steps, _, dim = tokens.shape
        rows, cols = observation.rows, observation.cols
        cells = observation.paths[..., None].expand_as(tokens)
        volume = tokens.new_zeros(batch, steps, rows * cols, dim)
        for convolution, temporal, feed_forward in self.layers:
            volume = torch.scatter_add(volume, 2, cells, tokens)
            channels_first = volume.unflatten(2, (rows, cols)).movedim(-1, 1)
            volume = convolution(channels_first).relu().movedim(1, -1).flatten(2, 3)
            tokens = temporal(volume.gather(2, cells), observation)
            tokens = feed_forward(tokens, observation)
        return tokens[:, 0]
