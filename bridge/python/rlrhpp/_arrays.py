"""The arrays of bridge.proto, as NumPy's."""

import mmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlrhpp.v1 import bridge_pb2 as pb

DTYPES: dict[int, np.dtype[Any]] = {
    pb.Array.BOOL: np.dtype("?"),
    pb.Array.UINT8: np.dtype("u1"),
    pb.Array.INT32: np.dtype("<i4"),
    pb.Array.INT64: np.dtype("<i8"),
    pb.Array.FLOAT32: np.dtype("<f4"),
    pb.Array.FLOAT64: np.dtype("<f8"),
}


def view(array: pb.Array, shared: mmap.mmap | None = None) -> NDArray[Any]:
    """Returns an array that cannot be written. The next request overwrites one that is shared."""
    shape = array.shape[:]  # a slice is quicker than iterating, which ends in an exception
    if shared is not None and array.HasField("offset"):
        return np.ndarray(shape, DTYPES[array.type], shared, array.offset)
    return np.ndarray(shape, DTYPES[array.type], array.data)


def decode(array: pb.Array) -> NDArray[Any]:
    """Returns an array of the caller's own."""
    return np.ndarray(array.shape[:], DTYPES[array.type], bytearray(array.data))


def encode(values: NDArray[Any], kind: "pb.Array.Type") -> pb.Array:
    """Returns the message for some values, which must fit the type."""
    data = values.astype(DTYPES[kind], copy=False).tobytes()
    return pb.Array(type=kind, shape=values.shape, data=data)


def to_pairs(cells: NDArray[np.int32], columns: int | NDArray[np.int32]) -> NDArray[np.int32]:
    """Returns the row and column of each cell along a new last axis, or -1 twice for no cell."""
    pairs: NDArray[np.int32] = np.stack(np.divmod(cells, columns), axis=-1)
    pairs[cells < 0] = -1
    return pairs


def find_obstacles(rows: list[str]) -> NDArray[np.bool_]:
    """Returns where a map of role letters is blocked."""
    blocked: NDArray[np.bool_] = np.array([list(row) for row in rows]) == "@"
    return blocked
