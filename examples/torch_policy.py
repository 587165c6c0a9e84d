"""Trains a permutation policy in PyTorch that beats random orders, on one CPU thread.

One linear layer scores each robot from its features. Sorting the scores plus
Gumbel noise draws an order from the Plackett-Luce distribution, whose likelihood
is exact. REINFORCE needs a quiet reward, so this tries several orders from one
snapshot and compares their costs, which `info["cost"]` gives.

For scale: on this warehouse the rule "shortest route first" gains about 3%.
"""

import argparse

import gymnasium
import numpy as np
import torch

import rlrhpp

OPTIONS = {"map": "amazon", "agents": 120, "observation": "features", "path_length": 1}
STATES, TRIES = 4, 8  # in each update: warehouses, and orders tried in each


def sample(scores: torch.Tensor) -> torch.Tensor:
    """Draws an order for each row of scores."""
    gumbel = -torch.empty_like(scores).exponential_().log()
    return (scores + gumbel).argsort(descending=True)


def log_likelihood(scores: torch.Tensor, orders: torch.Tensor) -> torch.Tensor:
    """Each robot is chosen by a softmax over itself and those after it."""
    ranked = scores.gather(-1, orders)
    return (ranked - ranked.flip(-1).logcumsumexp(-1).flip(-1)).sum(-1)


def train(updates: int) -> torch.nn.Module:
    """Returns a network from [robots, features] to [robots] scores."""
    envs = gymnasium.make_vec(
        "rlrhpp/Warehouse-v0", STATES * TRIES, action="orders", threads=1, **OPTIONS
    )
    width = envs.single_observation_space.shape[-1]
    network = torch.nn.Sequential(torch.nn.Linear(width, 1), torch.nn.Flatten(-2))
    optimiser = torch.optim.Adam(network.parameters(), lr=0.1)

    _, info = envs.reset(seed=rlrhpp.TRAINING_SEED)
    for _ in range(updates):
        if info["time"][0] == envs.config["steps"]:
            envs.reset()
        states = envs.snapshot()[::TRIES]
        observations, _ = envs.restore([state for state in states for _ in range(TRIES)])
        scores = network(torch.from_numpy(observations[::TRIES])).repeat_interleave(TRIES, 0)
        orders = sample(scores.detach())
        *_, info = envs.step(orders.numpy())

        costs = torch.from_numpy(info["cost"]).float().view(STATES, TRIES)
        advantages = (costs.mean(1, keepdim=True) - costs) / (costs.std(1, keepdim=True) + 1e-6)
        loss = (-advantages.flatten() * log_likelihood(scores, orders)).mean()
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
    envs.close()
    return network


def main() -> None:
    """Trains, then prints the tasks per agent of the policy and of random orders."""
    parser = argparse.ArgumentParser(description="Train a permutation policy.")
    parser.add_argument("--updates", type=int, default=320)
    parser.add_argument("--seeds", type=int, default=16)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.manual_seed(0)

    network = train(arguments.updates).requires_grad_(False)
    env = gymnasium.make("rlrhpp/Warehouse-v0", **OPTIONS)  # takes the scores, without noise
    policies = {
        "random": lambda *_: env.unwrapped.ask("rhpp"),
        "learned": lambda observation, _: network(torch.from_numpy(observation)).numpy(),
    }
    for name, policy in policies.items():
        tpa = [run["tpa"] for run in rlrhpp.evaluate(env, policy, seeds=arguments.seeds)]
        print(f"{name}: {np.mean(tpa):.2f} ± {np.std(tpa):.2f} tasks per agent")


if __name__ == "__main__":
    main()
