"""Teaches a small network to move as the solver `auto` does, and races it against `pibt`.

This is DAgger (Ross, Gordon and Bagnell, 2011): the network drives, the expert says what it would
have done, and the network learns from all the advice so far. Each robot decides alone, from the
patch round it. Where wishes collide, PIBT takes them as first choices.
"""

import argparse
import functools

import numpy as np
import torch
from torch import nn

import rlrhpp

WAREHOUSE = {"map": "amazon", "agents": 120, "guide": "learned", "threads": 1}
ROBOTS = {
    "resolve": "pibt",
    "radius": 2,
    "channels": ["obstacles", "robots", "way", "detours", "nearness", "forecast", "traffic"],
    "dtype": "uint8",  # a quarter of the memory
}
ENVS, ROUND_STEPS = 4, 200
UPDATES, BATCH = 1500, 512  # in each round


class Policy(nn.Module):
    """Gives each move a logit, from the bytes of one robot's patch."""

    def __init__(self, env: rlrhpp.BatchEnv) -> None:
        super().__init__()
        self.scale = 1 / torch.tensor(env.units).view(-1, 1, 1)
        self.layers = nn.Sequential(
            nn.Flatten(-3),
            nn.Linear(int(np.prod(env.single_observation_space.shape)), 256),
            nn.ReLU(),
            nn.Linear(256, 128),
            nn.ReLU(),
            nn.Linear(128, len(rlrhpp.MOVES)),
        )

    def forward(self, patches: torch.Tensor) -> torch.Tensor:
        """Takes any axes before those of a patch."""
        return self.layers(patches.float() * self.scale)

    @torch.no_grad()
    def moves(self, patches: np.ndarray) -> np.ndarray:
        """Returns the likeliest move for each patch."""
        return self(torch.from_numpy(patches)).argmax(-1).numpy()


def train(rounds: int) -> Policy:
    """Returns a policy that has learned on training seeds."""
    env = rlrhpp.BatchEnv(ENVS, **WAREHOUSE, **ROBOTS)
    policy = Policy(env)
    optimiser = torch.optim.AdamW(policy.parameters(), fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, rounds * UPDATES, pct_start=0.1)

    size = (rounds * ROUND_STEPS, *env.mask.shape)
    seen = torch.empty(*size, *env.single_observation_space.shape, dtype=torch.uint8)
    advised = torch.empty(size, dtype=torch.int64)
    patches, _ = env.reset(seed=rlrhpp.TRAINING_SEED)
    for done in range(rounds):
        for step in range(done * ROUND_STEPS, (done + 1) * ROUND_STEPS):
            advice = env.ask("auto")
            seen[step], advised[step] = torch.from_numpy(patches), torch.from_numpy(advice)
            patches, *_ = env.step(policy.moves(patches) if done else advice)

        inputs, labels = seen[: step + 1].flatten(0, 2), advised[: step + 1].flatten()
        for chosen in torch.randint(len(labels), (UPDATES, BATCH)):
            loss = nn.functional.cross_entropy(policy(inputs[chosen]), labels[chosen])
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            schedule.step()
        print(f"round {done + 1} of {rounds}, loss {loss.item():.3f}", flush=True)
    env.close()
    return policy


def cheapest_moves(problem: rlrhpp.Problem) -> np.ndarray:
    """Ignores other robots, to show what the resolver does without any learning."""
    middle = ROBOTS["radius"]
    return problem.observations[:, :, middle, middle].argmax(1)


def main() -> None:
    """Trains, then prints the tasks per agent of the network and its rivals, on the same tasks."""
    parser = argparse.ArgumentParser(description="Imitate the solver auto.")
    parser.add_argument("--rounds", type=int, default=8)
    parser.add_argument("--seed", type=int, default=0, help="the first one to evaluate on")
    parser.add_argument("--seeds", type=int, default=16)
    parser.add_argument("--out", help="a folder of rlrhpp eval, to put the network's runs into")
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.manual_seed(0)

    policy = train(arguments.rounds)

    def imitate(problem: rlrhpp.Problem) -> np.ndarray:
        return policy.moves(problem.observations)

    network = {"name": "imitation", "out": arguments.out, **ROBOTS}
    untrained = {**ROBOTS, "channels": ["detours"]}
    players = {
        "imitation": functools.partial(rlrhpp.run, imitate, **network),
        "cheapest moves": functools.partial(rlrhpp.run, cheapest_moves, **untrained),
        "pibt": functools.partial(rlrhpp.run, "pibt", period=1),
    }
    seeds = range(arguments.seed, arguments.seed + arguments.seeds)
    for name, play in players.items():
        tpa = [play(seed=seed, **WAREHOUSE)["tpa"] for seed in seeds]
        print(f"{name}: {np.mean(tpa):.2f} ± {np.std(tpa):.2f} tasks per agent")


if __name__ == "__main__":
    main()
