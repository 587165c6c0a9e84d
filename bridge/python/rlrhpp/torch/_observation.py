"""What the layers read of an environment's observation."""

from dataclasses import dataclass

from torch import Tensor

from rlrhpp._errors import RefusedError
from rlrhpp.torch._architecture import (
    GUIDE_FEATURES,
    ROBOT_FEATURES,
    STEP_FEATURES,
    TURNING_FEATURES,
    Architecture,
)


@dataclass(frozen=True)
class Observation:
    """A batch of observations, cut to what one actor reads. For `cells` the features are empty."""

    paths: Tensor  # [batch, steps, robots]
    robot_features: Tensor  # [batch, robots, features]
    step_features: Tensor  # [batch, steps, robots, features]
    rows: int
    cols: int


def observe(a: Architecture, values: Tensor, paths: Tensor, shape: tuple[int, int]) -> Observation:
    """Checks and arranges observations and their paths, which may have any leading axes."""
    rows, cols = shape
    _check_paths(a, paths, rows, cols)
    if values.shape[:-1] != paths.shape[:-1]:
        raise RefusedError(
            f"observations of shape {tuple(values.shape)} do not go with paths of shape "
            f"{tuple(paths.shape)}"
        )
    robots, path_length = paths.shape[-2:]
    if a.input == "features":
        values = values.reshape(-1, robots, values.shape[-1])
        of_robot, of_steps = _split_features(a, values, path_length)
    else:
        of_steps = values.reshape(-1, robots, path_length, 1)
        of_robot = of_steps[:, :, 0]

    steps = a.path_length if a.temporal else 1  # nothing else can reach time index 0
    return Observation(
        paths=paths.reshape(-1, robots, path_length)[:, :, :steps].transpose(1, 2),
        robot_features=of_robot[:, :, : a.robot_features],
        step_features=of_steps[:, :, :steps, : a.step_features].transpose(1, 2),
        rows=rows,
        cols=cols,
    )


def _check_paths(a: Architecture, paths: Tensor, rows: int, cols: int) -> None:
    if a.input == "cells" and (rows, cols) != (a.rows, a.cols):
        raise RefusedError(
            f"the policy has cells input for a {a.rows}x{a.cols} map, "
            f"and cannot run on a {rows}x{cols} one"
        )
    if paths.ndim < 2 or paths.numel() == 0 or paths.shape[-1] < a.path_length:
        raise RefusedError(
            f"the policy reads paths of shape (..., robots, {a.path_length} or more), "
            f"not {tuple(paths.shape)}"
        )
    if ((paths < 0) | (paths >= rows * cols)).any():
        raise RefusedError(f"a path has a cell that is not on the {rows}x{cols} map")


def _split_features(a: Architecture, values: Tensor, path_length: int) -> tuple[Tensor, Tensor]:
    """Returns the features of each robot, and those of each step of its path."""
    width = values.shape[-1]
    robot_width = width - path_length * STEP_FEATURES
    guided_width = ROBOT_FEATURES + GUIDE_FEATURES
    if robot_width not in (ROBOT_FEATURES, guided_width, guided_width + TURNING_FEATURES):
        raise RefusedError(
            f"the policy reads features, and a row of {width} numbers is not theirs "
            f"for paths of length {path_length}"
        )
    if a.guide_features and robot_width == ROBOT_FEATURES:
        raise RefusedError("the policy reads the guide features: set guide_features")
    if a.turning_features and robot_width == guided_width:
        raise RefusedError("the policy reads the turning features: set turning_features")
    of_steps = values[:, :, robot_width:].unflatten(-1, (path_length, STEP_FEATURES))
    return values[:, :, :robot_width], of_steps
