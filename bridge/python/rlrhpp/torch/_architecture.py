"""The shape of an actor."""

from dataclasses import dataclass
from typing import Any

# The widths within a row of features, as the package rhpp has them.
ROBOT_FEATURES = 41
GUIDE_FEATURES = 18
TURNING_FEATURES = 10
STEP_FEATURES = 8


@dataclass(frozen=True)
class Architecture:
    """The keys of docs/policy.md, as a checkpoint records them."""

    input: str
    path_length: int
    dim: int
    heads: int
    layers: int
    temporal: bool
    spatial: bool
    neighbours: int
    shortcut: bool
    rows: int
    cols: int
    robot_features: int
    step_features: int
    guide_features: bool = False
    convolution: bool = False
    turning_features: bool = False

    def env_options(self) -> dict[str, Any]:
        """Returns the options of an environment that gives what the actor reads."""
        return {
            "observation": "features" if self.input == "features" else "paths",
            "guide_features": self.guide_features,
            "turning_features": self.turning_features,
            "path_length": self.path_length,
            "info_paths": True,
            "action": "orders",
        }
