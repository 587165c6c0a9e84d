"""Environments and solvers for lifelong multi-agent path finding.

    import gymnasium
    import rlrhpp

    env = gymnasium.make("rlrhpp/Warehouse-v0", map="amazon", agents=80)  # choose priorities
    env = rlrhpp.parallel_env(map="amazon", agents=80)  # choose each robot's moves
    record = rlrhpp.run(my_solver, map="amazon", agents=80)  # plan the paths

The simulator is a Go program, which the package starts by itself.
"""

from importlib.metadata import version

import gymnasium

from rlrhpp._batch_env import BatchEnv
from rlrhpp._env import WarehouseEnv
from rlrhpp._errors import RefusedError, ServerError
from rlrhpp._evaluate import evaluate
from rlrhpp._expert import save_expert
from rlrhpp._floor import UNREACHABLE
from rlrhpp._mixed import MixedVectorEnv
from rlrhpp._moves import MOVES
from rlrhpp._parallel import WarehouseParallelEnv, parallel_env
from rlrhpp._pool import Pool
from rlrhpp._problem import Problem
from rlrhpp._run import run
from rlrhpp._seeds import TRAINING_SEED
from rlrhpp._spaces import Permutations
from rlrhpp._vector import WarehouseVectorEnv

__all__ = [
    "MOVES",
    "TRAINING_SEED",
    "UNREACHABLE",
    "BatchEnv",
    "MixedVectorEnv",
    "Permutations",
    "Pool",
    "Problem",
    "RefusedError",
    "ServerError",
    "WarehouseEnv",
    "WarehouseParallelEnv",
    "WarehouseVectorEnv",
    "evaluate",
    "parallel_env",
    "run",
    "save_expert",
]
__version__ = version("rlrhpp")

gymnasium.register(
    "rlrhpp/Warehouse-v0",
    entry_point="rlrhpp:WarehouseEnv",
    vector_entry_point="rlrhpp:WarehouseVectorEnv",
)
