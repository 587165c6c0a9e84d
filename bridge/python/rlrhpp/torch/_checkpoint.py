"""Checkpoints, to and from an actor. `rlrhpp policy` checks and writes each, so Go is the judge."""

import dataclasses
import os
import subprocess
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

import msgpack
import numpy as np
import torch
from torch import Tensor, nn

from rlrhpp._binary import find_binary
from rlrhpp._errors import RefusedError
from rlrhpp.torch._actor import Actor
from rlrhpp.torch._architecture import Architecture

_MAGIC = "rlrhpp checkpoint"
_VERSION = 3  # of a draft; Go writes the oldest that can hold it
_WEIGHT = np.dtype("<f4")
_BAD_INPUT = 2  # the program's exit code


def load(name_or_path: str | os.PathLike[str]) -> Actor:
    """Returns the actor of a shipped policy or of a checkpoint file, on the CPU."""
    source = name_or_path if isinstance(name_or_path, str) else os.path.abspath(name_or_path)
    *_, content = msgpack.unpackb(_copy_policy(source, "-"))
    architecture = Architecture(**content["actor"]["architecture"])
    with torch.random.fork_rng(devices=[]):  # initial weights must not use up the caller's numbers
        actor = Actor(architecture, content.get("guide", ""), content.get("guide_weights", b""))

    weights = torch.from_numpy(np.frombuffer(content["actor"]["weights"], _WEIGHT).astype("f4"))
    views = list(_stored_views(actor))
    for view, part in zip(views, weights.split([view.numel() for view in views]), strict=True):
        view.copy_(part.view(view.shape))
    return actor


def save(module: Actor, path: str | os.PathLike[str]) -> None:
    """Writes a checkpoint for `--policy` or `--init`. If that fails, the old file stays."""
    if not isinstance(module, Actor):
        raise RefusedError(f"only an rlrhpp.torch.Actor can be saved, not {type(module).__name__}")
    weights = torch.cat([view.flatten() for view in _stored_views(module)])
    content = {
        "actor": {
            "architecture": dataclasses.asdict(module.architecture),
            "weights": weights.cpu().float().numpy().astype(_WEIGHT).tobytes(),
        },
        "guide": module.guide,
        "guide_weights": module.guide_weights,
    }
    checksum = zlib.crc32(msgpack.packb(content))
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "draft.ckpt")
        draft.write_bytes(msgpack.packb([_MAGIC, _VERSION, checksum, content]))
        try:
            _copy_policy(str(draft), os.path.abspath(path))
        except RefusedError as error:
            raise RefusedError(str(error).removeprefix(f"{draft}: ")) from None


def _stored_views(module: nn.Module) -> Iterator[Tensor]:
    """Yields a view of each parameter, in the order and with the axes that a checkpoint has."""
    for child in module.children():
        yield from _stored_views(child)
    for name, parameter in module.named_parameters(recurse=False):
        view = parameter.detach()
        if name == "weight" and isinstance(module, nn.Linear | nn.Conv3d):
            view = view.movedim((0, 1), (-1, -2))  # Go has the input and then the output last
        yield view


def _copy_policy(source: str, destination: str) -> bytes:
    """Has Go check a policy and write its actor. Returns the standard output, which is `-`."""
    command = [find_binary(), "policy", f"--out={destination}", "--", source]
    ended = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    if ended.returncode == 0:
        return ended.stdout
    message = ended.stderr.decode(errors="replace").strip().removeprefix("rlrhpp: ")
    raise RefusedError(message) if ended.returncode == _BAD_INPUT else OSError(message)
