import copy
import pickle
import subprocess

import numpy as np
import pytest
from support import BINARY, assert_same, carry_on, command, make, make_vec

import rlrhpp

SHAPE = (17, 46, 5)  # of amazon


def random_costs(seed):
    return np.random.default_rng(seed).uniform(0.5, 4, SHAPE).astype(np.float32)


def episode(env, **reset):
    return env.reset(seed=1, **reset), carry_on(env, 3)


@pytest.mark.parametrize("guide", ["none", "lanes", "flow"])
def test_a_named_guide_gives_the_run_of_the_command(guide):
    wanted = command(f"run --solver rhpp --orders 1 --agents 60 --steps 60 --guide {guide}")
    made, given = make(agents=60, steps=60, guide=guide), make(agents=60, steps=60)
    for env, options in (made, {}), (given, {"guide": guide}):
        ask = env.unwrapped.ask
        (run,) = rlrhpp.evaluate(env, lambda *_, ask=ask: ask("rhpp"), seeds=1, **options)
        assert (run["tasks"], run["guide"]) == (wanted["tasks"], guide)


def test_every_form_of_a_guide_gives_the_same_episode(tmp_path):
    path = tmp_path / "lanes.json"
    subprocess.run([BINARY, "guide", "--agents=12", "--method=lanes", "-o", path], check=True)
    named = make(guide="lanes")
    wanted, costs = episode(named), named.unwrapped.guide()
    assert (costs.shape, costs.dtype) == (SHAPE, np.float32)
    assert not np.array_equal(wanted[0][0], episode(make())[0][0])
    for form in path, str(path), path.read_bytes(), costs, costs.tolist(), np.asfortranarray(costs):
        assert_same(episode(make(guide=form)), wanted)
        assert_same(episode(make(), options={"guide": form}), wanted)


def test_the_costs_are_for_up_right_down_left_and_wait():
    ring = {"map": ["...", ".@.", "..."], "agents": 1, "path_length": 2}
    for start, goal, first_steps in ((0, 0), (2, 2), {1: 3, 2: 1}), ((2, 2), (0, 0), {0: 7, 3: 5}):
        env = make(**ring, starts=[start], tasks=[[goal]])
        for dear, cell in first_steps.items():
            costs = np.ones((3, 3, 5))
            costs[start][dear] = 9
            assert env.reset(options={"guide": costs})[0][0, 1] == cell


def test_a_guide_stays_until_another_is_given():
    env = make()
    assert env.unwrapped.guide() is None
    env.reset(options={"guide": random_costs(0)})
    env.reset(options={"guide": None})
    assert_same(env.unwrapped.guide(), random_costs(0))
    assert env.unwrapped.guide_name() == "custom"
    env.reset(options={"guide": "none"})
    assert env.unwrapped.guide() is None


def test_a_batch_takes_one_guide_for_all_or_one_for_each():
    envs, (a, b) = make_vec(3), map(random_costs, range(2))

    def holds(*wanted):
        for i, costs in enumerate(wanted):
            assert_same(envs.guide(i), costs)

    envs.reset(options={"guide": a.tolist()})
    holds(a, a, a)
    envs.reset(options={"guide": [b, None, "none"]})
    holds(b, a, None)
    envs.reset(options={"guide": b, "reset_mask": np.array([False, False, True])})
    holds(b, a, b)
    observations, _ = envs.reset(seed=[1] * 3, options={"guide": np.stack([a, b, a])})
    for observation, costs in zip(observations, (a, b, a), strict=True):
        assert_same(observation, make(guide=costs).reset(seed=1)[0])
    carry_on(envs)  # through an automatic reset
    holds(a, b, a)
    with pytest.raises(rlrhpp.RefusedError, match="2 guides for 3 environments"):
        envs.reset(options={"guide": [a, b]})


def test_snapshots_and_copies_keep_the_guide():
    env, other = make(), make(guide="lanes")
    episode(env, options={"guide": random_costs(0)})
    episode(other)
    unguided = make()
    unguided.reset()
    other.unwrapped.restore(env.unwrapped.snapshot())
    copies = [copy.deepcopy(env), pickle.loads(pickle.dumps(env))]
    action = env.action_space.sample()
    wanted = env.step(action)
    for twin in other, *copies:
        assert_same(twin.step(action), wanted)
        assert_same(twin.unwrapped.guide(), random_costs(0))
    other.unwrapped.restore(unguided.unwrapped.snapshot())
    assert other.unwrapped.guide() is None


def with_cost(value):
    costs = np.ones(SHAPE)
    costs[0, 2, 4] = value
    return costs


@pytest.mark.parametrize(
    ("guide", "cause"),
    [
        (np.ones((17, 46, 4)), r"shape \[17 46 5\].*not \[17 46 4\]"),
        (np.ones((46, 17, 5)), r"not \[46 17 5\]"),
        (3, r"not \[\]"),
        (with_cost(0), "waiting on .* costs 0, but a cost must be from 0.125 to 100"),
        (with_cost(np.nan), "costs NaN"),
        (with_cost(1e300), r"costs \+Inf"),
        (np.ones(SHAPE, np.bool_), "not ndarray of bool"),
        ({"up": 1}, "not dict"),
        ([[[1] * 5], [[1] * 4]], "differ in shape"),
        ("lines", "neither a file of the client nor one of none, lanes"),
        (b"nonsense", "neither a guide file"),
    ],
)
def test_a_bad_guide_is_refused_and_changes_nothing(guide, cause):
    with pytest.raises(rlrhpp.RefusedError, match=cause):
        make(guide=guide)
    envs = make_vec(2, guide="lanes")
    envs.reset()
    before = envs.snapshot()
    for given in guide, ["none", guide]:
        with pytest.raises(rlrhpp.RefusedError, match=cause):
            envs.reset(options={"guide": given})
        assert envs.snapshot() == before


def test_turning_features_and_the_info_agree_on_the_facings():
    features = {"observation": "features", "guide_features": True, "turning_features": True}
    env = make(turning=True, agents=20, guide="lanes", **features)
    env.reset(seed=0)
    for solver in "rhpp", "rl", "rl":
        observation, *_, info = env.step(env.unwrapped.ask(solver))
    assert observation in env.observation_space
    up_right_down_left = np.array([1, 4, 2, 3])  # as moves
    observed = up_right_down_left[observation[:, 59:63].argmax(axis=1)]
    assert observed.tolist() == info["facings"].tolist()
    assert len(set(info["facings"])) > 1


def test_guide_features_lengthen_a_row_and_say_whether_there_is_a_guide():
    options = {"observation": "features", "path_length": 1}
    plain, longer = make(**options), make(**options, guide_features=True)
    for guide in "none", "lanes":
        short, long = (env.reset(seed=0, options={"guide": guide})[0] for env in (plain, longer))
        assert long in longer.observation_space
        assert_same(np.delete(long, range(41, 59), axis=1), short)
        assert (long[:, 41] == (guide != "none")).all()
