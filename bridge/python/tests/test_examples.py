import re
import subprocess
import sys

import pytest
from support import ROOT


def run(example, *flags):
    """Returns the tasks per agent that an example prints, by their labels."""
    command = [sys.executable, ROOT / "examples" / example, *flags]
    output = subprocess.check_output(command, text=True, timeout=900)
    return {name: float(tpa) for name, tpa in re.findall(r"^(.+?): ([\d.]+) ", output, re.M)}


def test_the_hand_rule_beats_random_orders():
    tpa = run("hand_rule.py", "--seeds=4")
    assert tpa["shortest first"] > tpa["random"]


def test_the_optimised_guide_beats_no_guide():
    tpa = run("tune_guide.py", "--generations=3", "--seeds=2")
    assert tpa["optimised"] > 1.1 * tpa["no guide"]


@pytest.mark.torch
def test_the_torch_policy_beats_random_orders():
    tpa = run("torch_policy.py", "--seeds=4")
    assert tpa["learned"] > 1.02 * tpa["random"]


@pytest.mark.torch
@pytest.mark.usefixtures("private_ray")
@pytest.mark.parametrize(
    ("example", "label"),
    [("sb3_ppo.py", "PPO"), ("tianshou_collect.py", "Tianshou"), ("rllib_ppo.py", "RLlib")],
)
def test_a_library_plays_whole_episodes(example, label):
    assert run(example)[label] > 20


@pytest.mark.torch
def test_imitation_beats_pibt():
    tpa = run("imitate.py", "--rounds=3", "--seeds=4")
    assert tpa["imitation"] > max(tpa["pibt"], tpa["cheapest moves"])


@pytest.mark.torch
@pytest.mark.usefixtures("private_ray")
def test_rllib_learns_moves_on_the_parallel_env():
    tpa = run("rllib_moves.py")
    assert tpa["last"] > 3 * tpa["first"]
    assert tpa["last"] > 1
