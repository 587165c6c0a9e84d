"""Evaluation of a Python policy, on the seeds and metrics of `rlrhpp eval`."""

import time
from collections.abc import Callable
from typing import Any

import gymnasium
import numpy as np

from rlrhpp import _results
from rlrhpp._create import Path, check_count
from rlrhpp._env import WarehouseEnv
from rlrhpp._guides import Guide

Policy = Callable[[Any, dict[str, Any]], Any]


def evaluate(
    env: gymnasium.Env[Any, Any],
    policy: Policy,
    *,
    seeds: int = 16,
    seed: int = 0,
    name: str = "python",
    guide: Guide | None = None,
    out: Path | None = None,
) -> list[dict[str, Any]]:
    """Plays one episode for each seed, and returns records like those of `rlrhpp eval --json`.

    Their `solve_ms` includes the policy and the round trip.

    Args:
        env: A single warehouse, in any wrappers that keep its info.
        policy: Takes an observation and its info, and returns an action.
        seeds: The number of episodes.
        seed: The seed of the first; the others follow it.
        name: What the records call the solver.
        guide: Replaces the environment's guide, which stays so afterwards.
        out: A folder of `rlrhpp eval --out`, whose tables then include these runs.
    """
    if not isinstance(env.unwrapped, WarehouseEnv):
        raise TypeError(f'expected the result of gymnasium.make("rlrhpp/Warehouse-v0"), not {env}')
    episodes = range(seed, seed + check_count("seeds", seeds))
    if guide is not None:
        env.reset(seed=seed, options={"guide": guide})
    config = env.unwrapped.config
    common = {key: config[key] for key in ("map", "agents", "window", "orders")}
    common["guide"] = env.unwrapped.guide_name()
    settings = {**env.unwrapped._warehouses.batch.spec.settings, "solver": name}
    settings["guide"] = "" if common["guide"] == "none" else common["guide"]
    folder = None if out is None else _results.open_folder(out)
    records = []
    for s in episodes:
        record = {**common, "solver": name, "seed": s, **_play(env, policy, s, config["agents"])}
        if folder:
            _results.save(folder, record, settings | {"steps": str(record["steps"])})
        records.append(record)
    return records


def _play(env: gymnasium.Env[Any, Any], policy: Policy, seed: int, agents: int) -> dict[str, Any]:
    observation, info = env.reset(seed=seed)
    milliseconds = []
    infeasible = 0
    over = False
    while not over:
        began = time.perf_counter()
        observation, _, terminated, truncated, info = env.step(policy(observation, info))
        milliseconds.append(1000 * (time.perf_counter() - began))
        infeasible += info["failed"] > 0
        over = terminated or truncated
    return {
        "steps": info["time"],
        "tasks": info["total_tasks"],
        "tpa": info["total_tasks"] / agents,
        "throughput": info["total_tasks"] / info["time"],
        "solve_ms": float(np.mean(milliseconds)),
        "solve_p95_ms": float(np.quantile(milliseconds, 0.95)),
        "infeasible_rate": infeasible / len(milliseconds),
        "timeout_rate": 0.0,
        "longest_stall": info["longest_stall"],
    }
