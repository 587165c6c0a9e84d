"""RLlib's PPO, with env runners that each start a server of their own.

This shows the wiring; see sb3_ppo.py on the stock networks. With no address it
uses a local Ray. On a cluster, install rlrhpp on every node.
"""

import argparse

import torch
from ray.rllib.algorithms.ppo import PPOConfig
from ray.tune import register_env

import rlrhpp
import rlrhpp.ray

OPTIONS = {"agents": 60, "observation": "features", "path_length": 1, "flat": True, "threads": 1}


def main() -> None:
    """Prints the tasks per agent of each iteration's episodes."""
    parser = argparse.ArgumentParser(description="Train with RLlib.")
    parser.add_argument("--address")
    parser.add_argument("--iterations", type=int, default=2)
    arguments = parser.parse_args()
    torch.set_num_threads(1)

    rlrhpp.ray.connect(arguments.address)
    register_env("warehouse", lambda options: rlrhpp.WarehouseEnv(**options))
    algorithm = (
        PPOConfig()
        .environment("warehouse", env_config={**OPTIONS, "reward": "tasks"})
        .env_runners(num_env_runners=2)
        .training(train_batch_size_per_learner=640, num_epochs=2)
        .debugging(seed=rlrhpp.TRAINING_SEED)
        .build_algo()
    )
    for _ in range(arguments.iterations):
        tasks = algorithm.train()["env_runners"]["episode_return_mean"]
        print(f"RLlib: {tasks / OPTIONS['agents']:.2f} tasks per agent")
    algorithm.stop()


if __name__ == "__main__":
    main()
