"""Data sets of a solver's moves, for imitation."""

import json
import pathlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlrhpp._batch_env import BatchEnv
from rlrhpp._create import Path, check_count
from rlrhpp._errors import RefusedError
from rlrhpp._files import replacing
from rlrhpp._moves import MOVES
from rlrhpp._seeds import TRAINING_SEED, check_seed


def save_expert(
    folder: Path,
    solver: str = "auto",
    *,
    episodes: int = 1,
    seed: int = TRAINING_SEED,
    noise: float = 0,
    settings: dict[str, Any] | None = None,
    **options: Any,
) -> list[pathlib.Path]:
    """Lets a built-in solver play, and writes each episode to FOLDER/SEED.npz for `numpy.load`.

    A file holds `observations` as bytes, the solver's `moves`, the `executed` ones, `rewards`,
    `positions`, `goals` and `facings`, whose first axes are the step and the robot. Beside them
    are `obstacles`, `units`, and as JSON the `config`.

    Args:
        folder: It is made if it is missing.
        solver: Any that `rlrhpp run` knows.
        episodes: The number of files.
        seed: That of the first; the others follow it.
        noise: The share of wishes that are random, so that the data shows how to recover.
        settings: The solver's, as for `BatchEnv.ask`.
        options: Those of `parallel_env`.

    Returns:
        The paths of the files.
    """
    if not 0 <= noise <= 1:
        raise RefusedError(f"noise is a share from 0 to 1, not {noise}")
    first = check_seed(seed) or 0
    seeds = range(first, first + check_count("episodes", episodes))
    settings = settings or {}
    env = BatchEnv(1, autoreset=False, dtype="uint8", **options)
    try:
        pathlib.Path(folder).mkdir(parents=True, exist_ok=True)
        paths = [pathlib.Path(folder, f"{episode}.npz") for episode in seeds]
        for episode, path in zip(seeds, paths, strict=True):
            arrays: dict[str, Any] = _play(env, episode, noise, solver, settings)
            played = {"solver": solver, "settings": settings, "seed": episode, "noise": noise}
            config = json.dumps({**env.configs[0], **played}, default=_describe)
            arrays |= {"obstacles": env.obstacles[0], "units": env.units, "config": config}
            with replacing(path) as file:
                np.savez_compressed(file, **arrays)
        return paths
    finally:
        env.close()


def _describe(setting: object) -> str:
    return "custom" if isinstance(setting, bytes) else str(setting)


def _play(
    env: BatchEnv, seed: int, noise: float, solver: str, settings: dict[str, Any]
) -> dict[str, NDArray[Any]]:
    rng = np.random.default_rng(seed)
    steps = []
    patches, _ = env.reset(seed=seed)
    for _ in range(env.configs[0]["steps"]):
        moves = env.ask(solver, **settings)
        step = {"observations": patches, "moves": moves}
        step |= {"positions": env.positions, "goals": env.goals, "facings": env.facings}
        random = rng.integers(len(MOVES), size=moves.shape)
        wishes = np.where(rng.random(moves.shape) < noise, random, moves)
        patches, rewards, _, _, info = env.step(wishes)
        steps.append({**step, "executed": info["moves"], "rewards": rewards})
    return {key: np.concatenate([step[key] for step in steps]) for key in steps[0]}
