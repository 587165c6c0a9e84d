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

ENVS, WARM_UP, STEPS, ROUNDS = 16, 20, 60, 41


def in_process(program: Path, observation: str, length: int) -> float:
    """Returns the environment steps a second of BenchmarkInProcess."""
    name = f"InProcess/{observation}-{length}"
    flags = ["-test.run=^$", f"-test.bench={name}", f"-test.benchtime={STEPS}x"]
    output = subprocess.check_output([program, *flags], text=True)
    return ENVS * 1e9 / float(re.findall(r"([\d.]+) ns/op", output)[0])


def through_bridge(observation: str, length: int) -> float:
    """Returns the environment steps a second of the vector environment, with random scores."""
    envs = gymnasium.make_vec(
        "rlrhpp/Warehouse-v0", ENVS, observation=observation, path_length=length, steps=1_000_000
    )
    envs.reset(seed=rlrhpp.TRAINING_SEED)
    rng = np.random.default_rng(0)
    times = []
    for _ in range(WARM_UP + STEPS):
        envs.step(rng.random((ENVS, envs.config["agents"]), np.float32))
        times.append(time.perf_counter())
    envs.close()
    return ENVS * STEPS / (times[-1] - times[WARM_UP - 1])


def main() -> None:
    """Prints the median rates, and the quartiles of the rounds' ratios, for each observation."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "bridge.test")
        package = Path(__file__).parents[1]
        subprocess.run(["go", "test", "-c", "-o", program], cwd=package, check=True)
        print("observation  path_length  in process  through the bridge  ratio  middle half")
        for view in ("paths", 40), ("features", 6), ("features", 40):
            rounds = [(in_process(program, *view), through_bridge(*view)) for _ in range(ROUNDS)]
            inside, through = map(statistics.median, zip(*rounds, strict=True))
            low, ratio, high = statistics.quantiles(bridged / direct for direct, bridged in rounds)
            rates = f"{inside:8.0f}/s  {through:16.0f}/s"
            print(f"{view[0]:11}  {view[1]:11}  {rates}  {ratio:5.1%}  {low:.0%} to {high:.0%}")


if __name__ == "__main__":
    main()
