"""A hand-written priority rule, compared with random orders on the evaluation seeds.

On amazon with 120 robots, putting short routes first gains about 3% by itself.
That is the figure for a learned policy to beat.
"""

import argparse
from typing import Any

import gymnasium
import numpy as np

import rlrhpp


def shortest_first(observation: np.ndarray, info: dict[str, Any]) -> np.ndarray:
    """Gives each robot a score; the highest is planned first."""
    return 1 / info["lengths"]


def main() -> None:
    """Prints the tasks per agent of both policies."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=16)
    seeds = parser.parse_args().seeds

    env = gymnasium.make("rlrhpp/Warehouse-v0", map="amazon", agents=120)
    policies = {"random": lambda *_: env.unwrapped.ask("rhpp"), "shortest first": shortest_first}
    for name, policy in policies.items():
        tpa = [run["tpa"] for run in rlrhpp.evaluate(env, policy, seeds=seeds)]
        print(f"{name}: {np.mean(tpa):.2f} ± {np.std(tpa):.2f} tasks per agent")


if __name__ == "__main__":
    main()
