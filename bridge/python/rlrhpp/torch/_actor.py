"""The actor, which policy/network.go builds in Go."""

import torch
from numpy.typing import ArrayLike
from torch import Tensor, nn

from rlrhpp.torch._architecture import Architecture
from rlrhpp.torch._decoder import Decoder, Orders
from rlrhpp.torch._encoder import ConvolutionalEncoder, Encoder
from rlrhpp.torch._layers import CellEmbedding, FeatureEmbedding, sinusoids
from rlrhpp.torch._observation import observe


class Actor(nn.Module):
    """A distribution over priority orders, given an observation. `load` makes one.

    Attributes:
        architecture: Its shape.
        guide: The name of the guide that it was trained under, or "" for none.
        guide_weights: That guide's model, as a checkpoint stores it. It is not trained here.
    """

    def __init__(
        self, architecture: Architecture, guide: str = "", guide_weights: bytes = b""
    ) -> None:
        super().__init__()
        self.architecture = a = architecture
        self.guide = guide
        self.guide_weights = guide_weights
        self.embedding = CellEmbedding(a) if a.input == "cells" else FeatureEmbedding(a)
        self.encoder = ConvolutionalEncoder(a) if a.convolution else Encoder(a)
        self.decoder = Decoder(a)

    def forward(
        self,
        observation: Tensor | ArrayLike,
        paths: Tensor | ArrayLike,
        map_shape: tuple[int, int],
    ) -> Orders:
        """Encodes an observation, or a batch of them with any leading axes.

        Args:
            observation: From an environment with the options `architecture.env_options()`.
            paths: Its `info["paths"]`, which say who is near whom.
            map_shape: Its `obstacles.shape`.
        """
        weight = self.decoder.keys.weight
        values = torch.as_tensor(observation).to(weight)
        cells = torch.as_tensor(paths, device=weight.device).long()
        observed = observe(self.architecture, values, cells, map_shape)

        tokens = self.embedding(observed)
        robots = self.encoder(tokens + sinusoids(tokens), observed)
        orders: Orders = self.decoder(robots, observed.robot_features, tuple(cells.shape[:-2]))
        return orders
