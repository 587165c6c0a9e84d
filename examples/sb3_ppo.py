"""Stable-Baselines3's PPO on a batch of warehouses.

This shows the wiring. The stock network sees the fleet as one flat vector, so it
must learn each robot's score separately; torch_policy.py shares one network among
the robots, and learns far sooner.
"""

import argparse

import gymnasium
import numpy as np
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecMonitor, VecNormalize

import rlrhpp
from rlrhpp.sb3 import WarehouseVecEnv

OPTIONS = {"agents": 60, "observation": "features", "path_length": 1, "flat": True}


def main() -> None:
    """Trains, then prints the tasks per agent on the evaluation seeds."""
    parser = argparse.ArgumentParser(description="Train with Stable-Baselines3.")
    parser.add_argument("--steps", type=int, default=4096)
    steps = parser.parse_args().steps
    torch.set_num_threads(1)

    envs = WarehouseVecEnv(8, reward="cost", threads=1, **OPTIONS)
    envs = VecNormalize(VecMonitor(envs), norm_obs=False)
    model = PPO("MlpPolicy", envs, n_steps=128, n_epochs=2, seed=rlrhpp.TRAINING_SEED, device="cpu")
    model.learn(steps)

    env = gymnasium.make("rlrhpp/Warehouse-v0", **OPTIONS)
    runs = rlrhpp.evaluate(env, lambda observation, _: model.predict(observation)[0], seeds=4)
    print(f"PPO: {np.mean([run['tpa'] for run in runs]):.2f} tasks per agent")


if __name__ == "__main__":
    main()
