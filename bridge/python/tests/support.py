"""What the tests share."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import gymnasium
import numpy as np
import psutil
from gymnasium.utils.env_checker import data_equivalence

from rlrhpp._binary import find_binary

BINARY = find_binary()
ROOT = Path(__file__).parents[3]
ID = "rlrhpp/Warehouse-v0"
SMALL = {"agents": 12, "steps": 18}  # four planning steps, the last of them short


def make(**options):
    return gymnasium.make(ID, **{**SMALL, **options})


def make_vec(num_envs, **options):
    return gymnasium.make_vec(ID, num_envs, **{**SMALL, **options})


def command(line, *more):
    """Returns what the Go program prints as JSON."""
    return json.loads(subprocess.check_output([BINARY, *line.split(), *more, "--json"]))


def assert_same(a, b):
    assert data_equivalence(a, b, exact=True), (a, b)


def carry_on(env, steps=6):
    """Returns the outcomes of some fixed actions, with a reset where one is needed."""
    outcomes = []
    for action in np.random.default_rng(0).uniform(-1, 1, (steps, *env.action_space.shape)):
        outcomes.append(env.step(action))
        if outcomes[-1][3] is True:
            outcomes.append(env.reset())
    return tuple(outcomes)


def eventually(holds, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := holds()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def freeze(process):
    process.send_signal(signal.SIGSTOP)
    os.waitpid(process.pid, os.WUNTRACED)
