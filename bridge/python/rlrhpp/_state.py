"""The picture of whole warehouses that a central critic sees."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rlrhpp._arrays import find_obstacles
from rlrhpp._moves import MOVES

PLANES = 7
_OBSTACLES, _ROBOTS, _GOALS = 0, 1, 2
_TO_GOAL, _FACING = slice(3, 5), slice(5, 7)  # on each robot's cell: rows, and then columns


def stack_obstacles(maps: Sequence[list[str]]) -> NDArray[np.bool_]:
    """Returns where each map is blocked. A smaller one lies at the top left, among obstacles."""
    size = max(map(len, maps)), max(len(rows[0]) for rows in maps)
    obstacles = np.ones((len(maps), *size), np.bool_)
    for plane, rows in zip(obstacles, maps, strict=True):
        plane[: len(rows), : len(rows[0])] = find_obstacles(rows)
    return obstacles


def draw(
    obstacles: NDArray[np.bool_],
    sizes: NDArray[np.int32],
    positions: NDArray[np.int32],
    goals: NDArray[np.int32],
    facings: NDArray[np.uint8],
) -> NDArray[np.float32]:
    """Returns (envs, planes, rows, columns), from -1 to 1. The sizes are the maps' own."""
    envs, *size = obstacles.shape
    state = np.zeros((envs, PLANES, *size), np.float32)
    state[:, _OBSTACLES] = obstacles

    present = positions[..., 0] >= 0
    env = present.nonzero()[0]
    row, column = positions[present].T
    state[env, _ROBOTS, row, column] = 1
    state[env, _FACING, row, column] = MOVES[facings[present]]

    busy = goals[..., 0] >= 0
    env = busy.nonzero()[0]
    row, column = positions[busy].T
    goal_row, goal_column = goals[busy].T
    state[env, _GOALS, goal_row, goal_column] = 1
    state[env, _TO_GOAL, row, column] = (goals - positions)[busy] / sizes[env]
    return state
