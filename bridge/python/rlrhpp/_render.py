"""Pictures of a warehouse, as text or as an RGB array."""

import colorsys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

MODES = ["rgb_array", "ansi"]

_ROLE_COLOURS = {
    "@": (58, 63, 74),
    ".": (250, 250, 248),
    "r": (232, 232, 226),
    "e": (219, 233, 247),
    "a": (219, 233, 247),
    "i": (214, 240, 216),
    "o": (250, 226, 205),
}
_PICTURE_PIXELS = 768  # the longer side is about this long, while cells have 2 to 32 pixels


def draw_text(rows: Sequence[str], positions: NDArray[Any], goals: NDArray[Any]) -> str:
    """Returns the map's letters, with R for each robot and * for each next goal."""
    letters = np.array(list("".join(rows)))
    letters[goals[goals >= 0]] = "*"
    letters[positions[positions >= 0]] = "R"
    return "".join("".join(row) + "\n" for row in letters.reshape(len(rows), -1))


def draw_picture(
    rows: Sequence[str], positions: NDArray[Any], goals: NDArray[Any]
) -> NDArray[np.uint8]:
    """Returns the map with a disc for each robot, and a frame of its colour on its next goal."""
    height, width = len(rows), len(rows[0])
    half_side = _PICTURE_PIXELS // (2 * max(height, width))
    side = 2 * min(max(half_side, 1), 16)  # even, for video codecs
    floor = np.array([_ROLE_COLOURS[letter] for letter in "".join(rows)], np.uint8)
    tiles = np.tile(floor[:, None, None], (1, side, side, 1))

    # How far each pixel of a tile is from its centre, in sides.
    y, x = np.abs(np.mgrid[:side, :side] - (side - 1) / 2) / side
    disc = np.hypot(x, y) <= 0.42
    frame = np.abs(np.maximum(x, y) - 0.28) <= 0.06
    for cells, shape in (goals, frame), (positions, disc):
        for robot in np.flatnonzero(cells >= 0):
            hue = robot * 0.618 % 1  # the golden ratio keeps neighbouring numbers far apart
            colour = colorsys.hsv_to_rgb(hue, 0.8, 0.85)
            tiles[cells[robot]][shape] = np.multiply(colour, 255)
    tiles_by_row = tiles.reshape(height, width, side, side, 3).swapaxes(1, 2)
    return tiles_by_row.reshape(height * side, width * side, 3)
