"""The actor as a PyTorch module, which reads and writes the checkpoints that Go runs.

    actor = rlrhpp.torch.load("amazon")
    ...  # train it
    rlrhpp.torch.save(actor, "mine.ckpt")

It needs the extra `torch`. docs/torch.md has a whole example.
"""

from rlrhpp.torch._actor import Actor
from rlrhpp.torch._architecture import Architecture
from rlrhpp.torch._checkpoint import load, save
from rlrhpp.torch._decoder import Orders

__all__ = ["Actor", "Architecture", "Orders", "load", "save"]
