"""Gymnasium environments for learning priorities in lifelong multi-agent path finding.

    import gymnasium
    import rlrhpp

    env = gymnasium.make("rlrhpp/Warehouse-v0", map="amazon", agents=80)

The simulator is a Go program, which the package starts by itself.
"""

from importlib.metadata import version

import gymnasium

from rlrhpp._env import WarehouseEnv
from rlrhpp._errors import RefusedError, ServerError
from rlrhpp._evaluate import evaluate
from rlrhpp._seeds import TRAINING_SEED
from rlrhpp._spaces import Permutations
from rlrhpp._vector import WarehouseVectorEnv

__all__ = [
    "TRAINING_SEED",
    "Permutations",
    "RefusedError",
    "ServerError",
    "WarehouseEnv",
    "WarehouseVectorEnv",
    "evaluate",
]
__version__ = version("rlrhpp")

gymnasium.register(
    "rlrhpp/Warehouse-v0",
    entry_point="rlrhpp:WarehouseEnv",
    vector_entry_point="rlrhpp:WarehouseVectorEnv",
)
