"""Compares 16 environments through the bridge with the same ones inside a Go process.

Run it with `make bench-bridge`, on a quiet machine. The two take turns.
"""

import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import gymnasium
import numpy as np

import rlrhpp

ENVS, WARM_UP, STEPS, ROUNDS = 16, 20, 150, 5


def in_process(program: Path, observation: str) -> float:
    """Returns the environment steps a second of BenchmarkInProcess."""
    flags = ["-test.run=^$", f"-test.bench=InProcess/{observation}", f"-test.benchtime={STEPS}x"]
    output = subprocess.check_output([program, *flags], text=True)
    return ENVS * 1e9 / float(re.findall(r"([\d.]+) ns/op", output)[0])


def through_bridge(observation: str) -> float:
    """Returns the environment steps a second of the vector environment, with random scores."""
    envs = gymnasium.make_vec("rlrhpp/Warehouse-v0", ENVS, observation=observation, steps=1_000_000)
    envs.reset(seed=rlrhpp.TRAINING_SEED)
    rng, times = np.random.default_rng(0), []
    for _ in range(WARM_UP + STEPS):
        envs.step(rng.random((ENVS, envs.config["agents"]), np.float32))
        times.append(time.perf_counter())
    envs.close()
    return ENVS * STEPS / (times[-1] - times[WARM_UP - 1])


def main() -> None:
    """Prints the median rates and their ratio for each observation."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "bridge.test")
        subprocess.run(
            ["go", "test", "-c", "-o", program], cwd=Path(__file__).parents[1], check=True
        )
        print("observation  in process  through the bridge  ratio")
        for observation in "paths", "features":
            rounds = [
                (in_process(program, observation), through_bridge(observation))
                for _ in range(ROUNDS)
            ]
            inside, through = map(statistics.median, zip(*rounds, strict=True))
            print(f"{observation:11}  {inside:8.0f}/s  {through:16.0f}/s  {through / inside:5.0%}")


if __name__ == "__main__":
    main()
