"""RLlib's multi-agent PPO on `parallel_env`: all robots share one policy, and learn to drive.

The floor is small, so that this takes a minute on one core. With no address it uses a local Ray.
"""

import argparse

import torch
from ray.rllib.algorithms.ppo import PPOConfig
from ray.rllib.core.rl_module.default_model_config import DefaultModelConfig
from ray.rllib.env.wrappers.pettingzoo_env import ParallelPettingZooEnv
from ray.tune import register_env

import rlrhpp
import rlrhpp.ray

OPTIONS = {
    "map": ["........", ".@@..@@.", "........", ".@@..@@.", "........"],
    "agents": 6,
    "steps": 50,
    "radius": 1,
    "channels": ["obstacles", "robots", "way"],
    "reward": "progress",
    "flat": True,
}


def tasks_per_agent(module: torch.nn.Module) -> float:
    """Plays the moves that a policy draws, on an evaluation seed."""

    @torch.no_grad()
    def solver(problem: rlrhpp.Problem) -> object:
        patches = torch.from_numpy(problem.observations).flatten(1)
        logits = module.forward_inference({"obs": patches})["action_dist_inputs"]
        return torch.distributions.Categorical(logits=logits).sample().numpy()

    shared = {key: OPTIONS[key] for key in ("map", "agents", "radius", "channels")}
    return rlrhpp.run(solver, resolve="wait", steps=200, **shared)["tpa"]


def main() -> None:
    """Prints the tasks per agent of the first policy and of the last."""
    parser = argparse.ArgumentParser(description="Train moves with RLlib.")
    parser.add_argument("--address")
    parser.add_argument("--iterations", type=int, default=6)
    arguments = parser.parse_args()
    torch.set_num_threads(1)

    rlrhpp.ray.connect(arguments.address)
    register_env("moves", lambda options: ParallelPettingZooEnv(rlrhpp.parallel_env(**options)))
    algorithm = (
        PPOConfig()
        .environment("moves", env_config=OPTIONS)
        .multi_agent(policies={"robot"}, policy_mapping_fn=lambda *_, **__: "robot")
        .rl_module(model_config=DefaultModelConfig(fcnet_hiddens=[64]))
        .env_runners(num_env_runners=0)
        .training(train_batch_size_per_learner=300, num_epochs=4, lr=3e-3, gamma=0.5)
        .debugging(seed=rlrhpp.TRAINING_SEED)
        .build_algo()
    )
    print(f"first: {tasks_per_agent(algorithm.get_module('robot')):.2f} tasks per agent")
    for _ in range(arguments.iterations):
        algorithm.train()
    print(f"last: {tasks_per_agent(algorithm.get_module('robot')):.2f} tasks per agent")
    algorithm.stop()


if __name__ == "__main__":
    main()
