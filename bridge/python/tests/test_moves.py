"""The environments in which each robot chooses its moves."""

import copy
import json
import multiprocessing
import pickle
import sys

import numpy as np
import pytest
from gymnasium.error import ResetNeeded
from pettingzoo.test import parallel_api_test, parallel_seed_test
from support import assert_same, command

import rlrhpp
from rlrhpp import BatchEnv, RefusedError, parallel_env

SMALL = {"agents": 12, "steps": 20}
RULES = {"turning": True, "delay": 0.05, "delay_steps": "1-3", "task_pool": 1.5}
MIX = [{"agents": 9, "steps": 7}, {"map": ["....", ".@..", "...."], "agents": 3, "steps": 5}]


def wishes(env, steps):
    return np.random.default_rng(0).integers(5, size=(steps, *env.mask.shape))


def carry_on(env, steps=9):
    return tuple(env.step(moves) for moves in wishes(env, steps))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "options", [{}, {**RULES, "resolve": "pibt", "guide": "lanes", "flat": True}]
)
def test_pettingzoo_accepts_it(options):
    parallel_api_test(parallel_env(**SMALL, **options), num_cycles=30)
    parallel_seed_test(lambda: parallel_env(**SMALL, **options), num_cycles=30)


@pytest.mark.parametrize("options", [{}, {"dtype": "uint8", "turning": True}, {"flat": True}])
def test_patches_and_states_keep_within_their_spaces(options):
    env = parallel_env(**SMALL, **options, guide="flow")
    observations, _ = env.reset(seed=1)
    while env.agents:
        assert all(env.observation_space(a).contains(observations[a]) for a in env.agents)
        assert env.state_space.contains(env.state())
        observations, *_ = env.step({a: env.action_space(a).sample() for a in env.agents})


def test_the_arrays_show_one_scene():
    env = parallel_env(
        map=["....", ".@..", "...."],
        starts=[(0, 0), (0, 2)],
        tasks=[[(0, 1), (2, 3)], [(2, 2)]],
        radius=1,
        channels=["obstacles", "robots", "goal"],
        render_mode="ansi",
    )
    env.reset()
    observations, rewards, _, _, infos = env.step({"robot_0": 4, "robot_1": 3})
    assert rewards == {"robot_0": 1, "robot_1": 0}
    assert infos == {"robot_0": {"move": 4}, "robot_1": {"move": 0}}
    assert env.info["total_tasks"] == 1
    assert env.positions.tolist() == [[0, 1], [0, 2]]
    assert env.goals.tolist() == [[2, 3], [2, 2]]
    assert observations["robot_0"].tolist() == [
        [[1, 1, 1], [0, 0, 0], [0, 1, 0]],
        [[0, 0, 0], [0, 1, 1], [0, 0, 0]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 1]],
    ]
    obstacles, robots, goals, down, right, *_ = env.state()
    assert np.array_equal(obstacles, env.obstacles)
    assert np.argwhere(robots).tolist() == env.positions.tolist()
    assert np.argwhere(goals).tolist() == [[2, 2], [2, 3]]
    assert (down[0, 1], right[0, 1]) == pytest.approx((2 / 3, 2 / 4))
    assert env.render().count("R") == 2


def test_a_robot_turns_before_it_moves():
    env = parallel_env(map=["..", ".."], starts=[(0, 0)], turning=True)
    env.reset()
    assert env.facings.tolist() == [4]
    env.step({"robot_0": 2})
    assert (env.positions.tolist(), env.facings.tolist()) == ([[0, 0]], [2])
    assert env.state()[5:, 0, 0].tolist() == [1, 0]
    env.step({"robot_0": 2})
    assert env.positions.tolist() == [[1, 0]]


@pytest.mark.parametrize("solver", ["auto", "pibt"])
@pytest.mark.parametrize("rules", [{}, RULES])
def test_following_an_expert_repeats_its_run(solver, rules, tmp_path):
    options = {"agents": 12, "steps": 60, "guide": "flow", "guide_strength": 1, **rules}
    env = parallel_env(**options, record=True)
    env.reset(seed=3)
    while env.agents:
        env.step(env.ask(solver))
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    line = f"run --period 1 --seed 3 --solver {solver}"
    record = command(line, *flags, "--trace", tmp_path / "trace.json")
    assert env.info["total_tasks"] == record["tasks"] > 0
    assert env.trace()["paths"] == json.loads((tmp_path / "trace.json").read_text())["paths"]


def test_a_mixed_batch_equals_its_environments_alone():
    batch = BatchEnv(3, mix=MIX, guide="lanes")
    assert batch.mask.sum(1).tolist() == [9, 3, 9]
    batch.reset(seed=5)
    moves = np.where(batch.mask, wishes(batch, 12), -1)
    together = [(*batch.step(m), batch.positions, batch.ask("pibt"), batch.state()) for m in moves]
    for i, own in enumerate(batch.mask):
        alone = BatchEnv(**MIX[i % 2], guide="lanes")
        alone.reset(seed=5 + i)
        rows, columns = alone.obstacles.shape[1:]
        for step, outcome in zip(moves, together, strict=True):
            patches, rewards, _, truncated, info, positions, advice, state = outcome
            want = alone.step([step[i, own]])
            assert_same((patches[i, own], rewards[i, own]), (want[0][0], want[1][0]))
            assert truncated[i] == want[3][0]
            assert_same(positions[i, own], alone.positions[0])
            assert_same(advice[i, own], alone.ask("pibt")[0])
            assert_same(state[i, :, :rows, :columns], alone.state()[0])
            assert not patches[i, ~own].any()
            assert (positions[i, ~own] == -1).all()
            if truncated[i]:
                assert_same(info["final_obs"][i, own], want[4]["final_obs"][0])
                assert (info["time"][i], info["final_info"]["time"][i]) == (0, MIX[i % 2]["steps"])


def test_without_autoreset_an_ended_episode_rests():
    batch = BatchEnv(mix=MIX, autoreset=False)
    batch.reset(seed=0)
    outcomes = carry_on(batch, 7)
    assert np.argwhere([outcome[3] for outcome in outcomes]).tolist() == [[4, 1], [6, 0]]
    assert outcomes[-1][4]["time"].tolist() == [7, 5]
    with pytest.raises(ResetNeeded):
        carry_on(batch, 1)


def test_shared_memory_gives_what_the_stream_does(serve):
    near, far = BatchEnv(4, mix=MIX), BatchEnv(4, mix=MIX, address=serve()[1])
    assert (near._batch._shared is not None) == (sys.platform == "linux")
    assert far._batch._shared is None
    assert_same(near.reset(seed=1), far.reset(seed=1))
    assert_same(carry_on(near), carry_on(far))


def send_outcomes(env, pipe):
    pipe.send(carry_on(env))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_copy_a_pickle_a_fork_and_a_snapshot_go_on_alike():
    env = BatchEnv(4, mix=MIX, **RULES, guide="lanes")
    env.reset(seed=2)
    carry_on(env, 2)
    copies = copy.deepcopy(env), pickle.loads(pickle.dumps(env))
    snapshot = env.snapshot()
    received, sent = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=send_outcomes, args=(env, sent))
    child.start()
    want = carry_on(env)
    assert_same(received.recv(), want)
    child.join()
    for other in copies:
        assert_same(carry_on(other), want)
    env.restore(snapshot)
    assert_same(carry_on(env, 2), want[:2])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"period": 5}, "period must be 1"),
        ({"channels": ["robot"]}, "unknown channel"),
        ({"channels": []}, "at least one channel"),
        ({"radius": 0}, "radius"),
        ({"resolve": "none"}, "resolve"),
        ({"dtype": "int8"}, "dtype"),
        ({"agent": 3}, "agents"),
        ({"num_envs": 1, "mix": MIX}, "2 configurations"),
        ({"mix": [{}, {"radius": 2}]}, "same radius"),
        ({"mix": {"agents": 3}}, "a list"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(RefusedError, match=cause):
        BatchEnv(**options)


def test_bad_calls_change_nothing():
    env = parallel_env(agents=2)
    for call in lambda: env.step({}), env.ask, env.state:
        with pytest.raises(ResetNeeded):
            call()
    env.reset(seed=0)
    before = env.snapshot()
    for actions, cause in [
        ({"robot_0": 1}, "no action for 'robot_1'"),
        ({"robot_0": 1, "robot_1": 1, "robot_2": 1}, "no agent 'robot_2'"),
        ({"robot_0": 1, "robot_1": 257}, "robot 1: a move is a number from 0 to 4, not 257"),
        ({"robot_0": 1, "robot_1": 0.5}, "whole numbers"),
        ([1, 1], "dictionary"),
    ]:
        with pytest.raises(RefusedError, match=cause):
            env.step(actions)
    for settings, cause in [({"solver": "best"}, "unknown solver"), ({"policy": "no"}, "policy")]:
        with pytest.raises(RefusedError, match=cause):
            env.ask(**settings)
    with pytest.raises(RefusedError, match="snapshot"):
        env.restore(b"none")
    assert env.snapshot() == before


def test_a_saved_data_set_replays(tmp_path):
    paths = rlrhpp.save_expert(tmp_path / "data", "pibt", episodes=2, noise=0.2, **SMALL)
    assert sorted((tmp_path / "data").iterdir()) == paths
    data = dict(np.load(paths[1]))
    config = json.loads(data["config"].item())
    assert config["seed"] == rlrhpp.TRAINING_SEED + 1
    assert 0 < (data["moves"] != data["executed"]).mean() < 0.4
    env = BatchEnv(**SMALL)
    patches, _ = env.reset(seed=config["seed"])
    for step, moves in enumerate(data["executed"]):
        assert np.allclose(patches[0], data["observations"][step] / data["units"][:, None, None])
        assert_same(env.positions[0], data["positions"][step])
        assert_same(env.ask("pibt")[0], data["moves"][step])
        patches, *_ = env.step([moves])
