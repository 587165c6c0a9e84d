"""The choice of each episode's seed."""

from collections.abc import Sequence

import numpy as np

from rlrhpp._errors import RefusedError

TRAINING_SEED = 1_000_000
"""The lowest seed to train on. Those below it are kept for evaluation."""


def check_seed(seed: object) -> int | None:
    """Returns a user's seed as the Python int that Gymnasium wants."""
    if seed is None:
        return None
    if isinstance(seed, int | np.integer) and 0 <= int(seed) < 2**64:
        return int(seed)
    raise RefusedError(f"a seed is a whole number from 0 to 2**64 - 1, not {seed!r}")


def seed_for_each(seed: int | Sequence[int | None] | None, envs: int) -> list[int | None]:
    """Returns the seeds of a batch. An integer gives environment i the seed + i."""
    if isinstance(seed, Sequence | np.ndarray):
        if len(seed) != envs:
            raise RefusedError(f"{len(seed)} seeds for {envs} environments")
        return [check_seed(s) for s in seed]
    first = check_seed(seed)
    return [None if first is None else check_seed(first + i) for i in range(envs)]


def draw_seed(rng: np.random.Generator) -> int:
    """Returns a seed for an episode that was given none. It is never an evaluation seed."""
    return int(rng.integers(TRAINING_SEED, 2**63))
