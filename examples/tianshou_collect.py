"""Collects episodes into a Tianshou replay buffer, with a Gaussian policy over the scores."""

import gymnasium
import torch
from tianshou.algorithm.modelfree.reinforce import ProbabilisticActorPolicy
from tianshou.data import Collector, VectorReplayBuffer
from tianshou.env import SubprocVectorEnv
from tianshou.utils.net.common import Net
from tianshou.utils.net.continuous import ContinuousActorProbabilistic

import rlrhpp

ENVS = 2
AGENTS = 60


def make() -> gymnasium.Env:
    """Returns a warehouse whose reward is the tasks done."""
    options = {"observation": "features", "path_length": 1, "flat": True, "reward": "tasks"}
    return gymnasium.make("rlrhpp/Warehouse-v0", agents=AGENTS, **options)


def gaussian(moments: tuple[torch.Tensor, torch.Tensor]) -> torch.distributions.Distribution:
    """Returns the distribution of the scores, from their means and deviations."""
    return torch.distributions.Independent(torch.distributions.Normal(*moments), 1)


def main() -> None:
    """Prints what was collected."""
    torch.set_num_threads(1)
    env = make()
    envs = SubprocVectorEnv([make] * ENVS)
    envs.seed(rlrhpp.TRAINING_SEED)

    body = Net(state_shape=env.observation_space.shape, hidden_sizes=[64])
    actor = ContinuousActorProbabilistic(preprocess_net=body, action_shape=env.action_space.shape)
    policy = ProbabilisticActorPolicy(
        actor=actor,
        dist_fn=gaussian,
        action_space=env.action_space,
        action_scaling=False,
    )
    buffer = VectorReplayBuffer(1024, ENVS)
    stats = Collector(policy, envs, buffer).collect(n_episode=4, reset_before_collect=True)
    envs.close()
    tpa = stats.returns.mean() / AGENTS
    print(f"Tianshou: {tpa:.2f} tasks per agent, {len(buffer)} transitions")


if __name__ == "__main__":
    main()
