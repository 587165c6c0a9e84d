"""Optimises a guide with three parameters, by the cross-entropy method.

The guide makes one-way lanes of the rows and columns. Its parameters are the logarithms of what it
costs to go against a row's lane, to go against a column's, and to wait. Each environment of a batch
plays one candidate, and all play the same episode, so that luck cancels out.
"""

import argparse

import gymnasium
import numpy as np

import rlrhpp

UP, RIGHT, DOWN, LEFT, WAIT = range(5)
WAREHOUSE = {"map": "amazon", "agents": 120}
CANDIDATES, ELITE = 12, 4


def lanes(parameters: np.ndarray, rows: int, columns: int) -> np.ndarray:
    """Returns the costs of the guide with some parameters."""
    against_row, against_column, wait = np.clip(np.exp(parameters), 0.125, 100)
    costs = np.ones((rows, columns, 5))
    costs[0::2, :, LEFT] = costs[1::2, :, RIGHT] = against_row
    costs[:, 0::2, UP] = costs[:, 1::2, DOWN] = against_column
    costs[:, :, WAIT] = wait
    return costs


def optimise(generations: int) -> np.ndarray:
    """Returns the costs of the best guide that it finds on training seeds."""
    envs = rlrhpp.WarehouseVectorEnv(CANDIDATES, steps=200, **WAREHOUSE)
    size = len(envs.map), len(envs.map[0])
    rng = np.random.default_rng(0)
    mean, spread = np.zeros(3), np.ones(3)
    for generation in range(generations):
        candidates = rng.normal(mean, spread, (CANDIDATES, 3))
        guides = [lanes(parameters, *size) for parameters in candidates]
        envs.reset(seed=[rlrhpp.TRAINING_SEED + generation] * CANDIDATES, options={"guide": guides})
        truncated = np.zeros(CANDIDATES, np.bool_)
        while not truncated.all():
            _, _, _, truncated, info = envs.step(envs.ask("rhpp"))
        elite = candidates[np.argsort(-info["total_tasks"])[:ELITE]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.1
    return lanes(mean, *size)


def main() -> None:
    """Prints the tasks per agent of random orders, without a guide and under the optimised one."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--generations", type=int, default=8)
    parser.add_argument("--seeds", type=int, default=16)
    flags = parser.parse_args()

    env = gymnasium.make("rlrhpp/Warehouse-v0", **WAREHOUSE)
    for name, guide in ("no guide", "none"), ("optimised", optimise(flags.generations)):
        runs = rlrhpp.evaluate(
            env, lambda *_: env.unwrapped.ask("rhpp"), seeds=flags.seeds, guide=guide
        )
        tpa = [run["tpa"] for run in runs]
        print(f"{name}: {np.mean(tpa):.2f} ± {np.std(tpa):.2f} tasks per agent")


if __name__ == "__main__":
    main()
