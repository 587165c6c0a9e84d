"""A batch of environments of moves on a server, and the forms of moves and patches."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlrhpp import _arrays
from rlrhpp._batch import Batch, Transition
from rlrhpp._errors import RefusedError
from rlrhpp.v1 import bridge_pb2 as pb

MOVES = np.array([(0, 0), (-1, 0), (1, 0), (0, -1), (0, 1)], np.int32)
"""What each move adds to a row and a column: wait, up, down, left and right."""
MOVES.flags.writeable = False


def check_moves(
    moves: ArrayLike, shape: tuple[int, ...], mask: NDArray[np.bool_] | None = None
) -> NDArray[np.uint8]:
    """Returns moves as bytes. What stands outside the mask does not count."""
    try:
        values = np.asarray(moves)
    except ValueError:
        raise RefusedError("the moves differ in shape") from None
    if values.shape != shape:
        raise RefusedError(f"expected moves of shape {shape}, not {values.shape}")
    if values.dtype.kind not in "iu":
        raise RefusedError(f"moves are whole numbers, not {values.dtype}")
    if mask is not None:
        values = values * mask
    if values.max() >= len(MOVES) or (values.dtype.kind == "i" and values.min() < 0):
        place = tuple(np.argwhere((values < 0) | (values >= len(MOVES)))[0])
        who = "environment {}, robot {}" if len(shape) > 1 else "robot {}"
        raise RefusedError(
            f"{who.format(*place)}: a move is a number from 0 to 4, not {values[place]}"
        )
    return values.astype(np.uint8)


class Patches:
    """Turns the bytes of patches into numbers from 0 to 1, or leaves them bytes."""

    def __init__(self, units: bytes, dtype: Any) -> None:
        if dtype not in ("float32", "uint8", np.float32, np.uint8):
            raise RefusedError(f"unknown dtype {dtype!r}: choose from float32, uint8")
        self.dtype = np.dtype(dtype)
        self.units = np.frombuffer(units, np.uint8)
        self._divides = self.dtype == np.float32 and bool((self.units != 1).any())

    def convert(self, patches: NDArray[np.uint8]) -> NDArray[Any]:
        """Returns a new array, for one whose last three axes are planes, rows and columns."""
        values = patches.astype(self.dtype)
        if self._divides:
            area = patches.shape[-2] * patches.shape[-1]
            by_robot = values.reshape(-1, len(self.units) * area)  # NumPy is slow on short rows
            by_robot /= self.units.repeat(area).astype(np.float32)
        return values


class MovesBatch(Batch):
    """A batch that a CreateMoves makes."""

    patches: Patches  # its owner sets this, once the spec has given the units

    def __getstate__(self) -> tuple[Any, ...]:
        return super().__getstate__(), self.patches

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        inherited, self.patches = state
        super().__setstate__(inherited)

    def _first_request(self) -> pb.Request:
        return pb.Request(create_moves=pb.CreateMoves.FromString(self._create))

    def _observations(self, borrowed: NDArray[Any]) -> NDArray[Any]:
        observations = self.patches.convert(borrowed)
        return observations.reshape(*borrowed.shape[:2], -1) if self._flat else observations

    def _knows_guides(self) -> bool:
        return True

    def move(
        self, moves: NDArray[np.uint8], idle: Iterable[int], then: Mapping[int, int]
    ) -> Transition:
        """Is `step` with moves in place of orders."""
        return self._step(pb.Step(moves=_arrays.encode(moves, pb.Array.UINT8), idle=idle), then)

    def consult(self, consult: pb.Consult) -> NDArray[np.uint8]:
        """Returns the moves that a solver would make."""
        self.check_begun()
        return _arrays.decode(self._call(pb.Request(consult=consult)).moves)
