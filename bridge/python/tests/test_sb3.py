import warnings

import numpy as np
import pytest
from support import SMALL, assert_same, make

pytestmark = pytest.mark.torch


def test_the_adapter_matches_dummy_vec_env():
    from stable_baselines3.common.vec_env import DummyVecEnv

    from rlrhpp.sb3 import WarehouseVecEnv

    options = {"render_mode": "rgb_array", "record": True}
    ours, theirs = (
        WarehouseVecEnv(3, **SMALL, **options),
        DummyVecEnv([lambda: make(**options)] * 3),
    )
    assert ours.seed(7) == theirs.seed(7)
    for _ in range(2):
        assert_same(ours.reset(), theirs.reset())
        for actions in np.random.default_rng(0).uniform(-1, 1, (10, 3, 12)):
            got, want = ours.step(actions), theirs.step(actions)
            assert_same(got[:3], want[:3])
            assert_same(tuple(got[3]), tuple(want[3]))
            assert_same(tuple(ours.reset_infos), tuple(theirs.reset_infos))
    assert_same(ours.render(), theirs.render())
    assert ours.env_method("trace", indices=1) == theirs.env_method("trace", indices=1)
    assert_same(*(tuple(envs.env_method("ask", "dq")) for envs in (ours, theirs)))
    for name in "action_space", "render_mode", "config":
        assert ours.get_attr(name, [0, 2]) == theirs.get_attr(name, [0, 2])


def test_set_options_gives_each_environment_its_guide():
    from rlrhpp.sb3 import WarehouseVecEnv

    envs = WarehouseVecEnv(2, **SMALL)
    envs.set_options([{"guide": "lanes"}, {}])
    envs.reset()
    assert_same(tuple(envs.env_method("guide")), (make(guide="lanes").unwrapped.guide(), None))


def test_the_checker_of_stable_baselines3_has_no_complaint():
    from stable_baselines3.common.env_checker import check_env

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        check_env(make(observation="features", flat=True).unwrapped)
    assert [str(warning.message) for warning in caught] == []


def test_the_adapter_has_the_arrays():
    from rlrhpp.sb3 import WarehouseVecEnv

    envs, env = WarehouseVecEnv(2, **SMALL), make().unwrapped
    envs.seed(3)
    envs.reset()
    env.reset(seed=4)
    assert_same((envs.positions[1], envs.goals[1]), (env.positions, env.goals))
    assert_same(envs.obstacles, env.obstacles)


def test_attributes_and_options_take_effect_or_are_refused():
    from rlrhpp.sb3 import WarehouseVecEnv

    envs = WarehouseVecEnv(3, **SMALL)
    envs.reset()
    envs.set_attr("level", [1, 2])
    envs.set_attr("level", 7, indices=1)
    assert envs.get_attr("level") == [[1, 2], 7, [1, 2]]
    assert_same(envs.get_attr("positions", 2)[0], envs.positions[2])
    assert envs.env_method("guide_name", indices=[0, 2]) == ["none", "none"]
    assert not envs.has_attr("absent")
    envs.set_attr("render_mode", "rgb_array")
    assert envs.render().ndim == 3
    with pytest.raises(ValueError, match="cannot change"):
        envs.set_attr("agents", 5)
    with pytest.raises(ValueError, match="'agents'"):
        envs.set_options({"agents": 5})
