"""Prints the robot steps a second of the environments of moves, with random wishes.

The patches are POGEMA's. For one core, run it under `taskset -c 0`.
"""

import argparse
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

import rlrhpp

ENVS, STEPS = 16, 1000


def steps_a_second(env: Any, actions: Sequence[Any]) -> float:
    """Returns the rate of `step`, once an episode has filled the distance tables."""
    for _ in range(2):
        env.reset(seed=rlrhpp.TRAINING_SEED)
        began = time.perf_counter()
        for action in actions:
            env.step(action)
    return len(actions) / (time.perf_counter() - began)


def main() -> None:
    """Measures `parallel_env`, and a batch with each type of patch."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--map", default="amazon")
    parser.add_argument("--agents", type=int, default=192)
    options = vars(parser.parse_args())
    options |= {"steps": STEPS, "channels": ["obstacles", "robots", "goal"]}
    robots = options["agents"]
    wishes = np.random.default_rng(0).integers(len(rlrhpp.MOVES), size=(STEPS, ENVS, robots))

    env = rlrhpp.parallel_env(**options)
    actions = [dict(zip(env.possible_agents, row, strict=True)) for row in wishes[:, 0].tolist()]
    print(f"parallel_env: {robots * steps_a_second(env, actions):,.0f}")
    for dtype in "float32", "uint8":
        batch = rlrhpp.BatchEnv(ENVS, dtype=dtype, **options)
        print(f"BatchEnv({ENVS}), {dtype}: {ENVS * robots * steps_a_second(batch, wishes):,.0f}")


if __name__ == "__main__":
    main()
