import gymnasium
import numpy as np
import pytest
from gymnasium.error import ResetNeeded
from gymnasium.vector import AutoresetMode, SyncVectorEnv
from gymnasium.wrappers.vector import RecordEpisodeStatistics
from support import assert_same, carry_on, make, make_vec

import rlrhpp


@pytest.mark.parametrize("mode", AutoresetMode)
@pytest.mark.parametrize(
    "options", [{}, {"action": "orders", "orders": 2, "observation": "features", "flat": True}]
)
def test_it_matches_sync_vector_env_step_for_step(mode, options):
    options = {**options, "render_mode": "ansi"}
    native = make_vec(3, autoreset_mode=mode, **options)
    sync = SyncVectorEnv([lambda: make(**options)] * 3, autoreset_mode=mode)
    assert isinstance(native, rlrhpp.WarehouseVectorEnv)
    assert native.metadata["autoreset_mode"] is mode
    assert (native.observation_space, native.action_space) == (
        sync.observation_space,
        sync.action_space,
    )

    def reset(mask, seed=None):
        assert_same(*(e.reset(seed=seed, options={"reset_mask": mask}) for e in (native, sync)))

    assert_same(native.reset(seed=5), sync.reset(seed=5))
    native.action_space.seed(0)
    ended = 0
    for step in range(24):
        actions = native.action_space.sample()
        outcome = native.step(actions)
        assert_same(outcome, sync.step(actions))
        assert native.render() == sync.render()
        ended += outcome[3].sum()
        if mode is AutoresetMode.DISABLED and outcome[3].any():
            reset(outcome[3])
        if step in (1, 10):  # so that the episodes end at different steps
            reset(np.array([False, True, step == 10]), [1, None, 99])
    assert ended >= 12
    assert_same(native.reset(), sync.reset())


def test_writing_into_an_outcome_changes_no_later_one():
    envs, twin = make_vec(3), make_vec(3)
    outcome = envs.reset(seed=0)
    twin.reset(seed=0)
    for _ in range(6):
        *arrays, info = outcome
        for array in (*arrays, *info.values()):
            array[...] = 0
        actions = envs.action_space.sample()
        outcome = envs.step(actions)
        assert_same(outcome, twin.step(actions))


@pytest.mark.parametrize("seed", [None, 0])
def test_the_environments_of_a_batch_differ_in_every_episode(seed):
    envs = make_vec(16, steps=5, autoreset_mode="SameStep")
    seen = [*envs.reset(seed=seed)[0]]
    for outcome in carry_on(envs, 3):
        seen.extend(outcome[0])
    assert len({observation.tobytes() for observation in seen}) == 16 * 4


def test_a_bad_action_changes_no_environment_and_uses_no_seed():
    envs, twin = (
        make_vec(3, steps=5, action="orders", autoreset_mode="SameStep") for _ in range(2)
    )
    assert_same(envs.reset(seed=0), twin.reset(seed=0))
    good = envs.action_space.sample()
    bad = good.copy()
    bad[2] = 0
    with pytest.raises(rlrhpp.RefusedError, match="environment 2"):
        envs.step(bad)
    assert_same(envs.step(good), twin.step(good))


def test_next_step_ignores_the_action_of_an_ended_episode():
    envs = RecordEpisodeStatistics(make_vec(2, steps=5))
    envs.reset(seed=0)
    _, rewards, _, _, info = envs.step(envs.unwrapped.ask("dq"))
    assert info["episode"]["r"].tolist() == rewards.tolist()
    assert envs.unwrapped.ask("dq") in envs.action_space
    assert envs.step(np.full((2, 12), np.nan))[4]["time"].tolist() == [0, 0]


def test_it_asks_for_a_reset_when_it_needs_one():
    envs = make_vec(2, steps=5, autoreset_mode=AutoresetMode.DISABLED)
    with pytest.raises(ResetNeeded):
        carry_on(envs, 1)
    envs.reset()
    with pytest.raises(ResetNeeded):
        carry_on(envs, 2)


def test_one_state_may_be_tried_with_several_actions():
    envs = make_vec(4, agents=80, steps=100)
    envs.reset(seed=0)
    observations, _ = envs.restore([envs.snapshot()[2]] * 4)
    assert (observations == observations[0]).all()
    assert len(set(carry_on(envs, 1)[0][4]["cost"])) > 1


def test_messages_may_be_larger_than_a_flow_control_window():
    envs = make_vec(24, agents=400, path_length=160, orders=128, action="orders", steps=5)
    observations, _ = envs.reset(seed=0)
    assert observations.nbytes > 5e6 and observations in envs.observation_space
    actions = envs.action_space.sample()
    actions[-1, -1, -1] = actions[-1, -1, 0]
    with pytest.raises(rlrhpp.RefusedError, match="environment 23: order 127"):
        envs.step(actions)


@pytest.mark.parametrize("shape", [(2, 12), (2, 1, 12), (2, 4, 12)])
def test_an_action_holds_as_many_orders_as_the_option_says(shape):
    envs = make_vec(2, orders=3)
    envs.reset(seed=0)
    with pytest.raises(rlrhpp.RefusedError, match="the option orders is 3"):
        envs.step(np.zeros(shape))


@pytest.mark.parametrize(("limit", "length"), [(None, 4), (-1, 4), (9, 4), (2, 2)])
def test_it_gives_and_takes_max_episode_steps(limit, length):
    envs = make_vec(2, max_episode_steps=limit)
    sync = SyncVectorEnv([lambda: make(max_episode_steps=limit)] * 2)
    for batch in envs, gymnasium.make_vec(envs.spec):
        assert batch.spec.max_episode_steps == batch.max_episode_steps == length
        assert_same(batch.reset(seed=0), sync.reset(seed=0))
        assert_same(carry_on(batch), carry_on(sync))


def test_call_and_get_attr_match_sync_vector_env():
    options = {"render_mode": "ansi", "record": True, "guide": "lanes"}
    native, sync = make_vec(2, **options), SyncVectorEnv([lambda: make(**options)] * 2)
    for envs in native, sync:
        envs.reset(seed=0)
        carry_on(envs, 1)
        envs.set_attr("label", ["a", "b"])
        envs.set_attr("level", 3)
    assert_same(native.call("ask", solver="dq"), sync.call("ask", solver="dq"))
    for name in "guide", "positions", "goals", "obstacles":
        assert_same(native.call(name), sync.call(name))
    names = "render snapshot trace guide_name config map render_mode max_episode_steps label level"
    for name in *names.split(), "action_space", "observation_space":
        assert native.get_attr(name) == sync.get_attr(name)
    for name in "absent", "step", "reset", "np_random":
        with pytest.raises(AttributeError, match=name):
            native.call(name)


def test_set_attr_takes_effect_or_is_refused():
    envs = make_vec(2)
    envs.reset(seed=0)
    envs.set_attr("render_mode", "ansi")
    assert [text.count("R") for text in envs.render()] == [12, 12]
    for name, values, cause in [
        ("agents", 5, "cannot change"),
        ("flat", True, "cannot change"),
        ("positions", None, "cannot change"),
        ("guide", "lanes", "options of a reset"),
        ("render_mode", ["ansi", "rgb_array"], "share"),
        ("render_mode", "film", "unknown render_mode"),
        ("label", [1, 2, 3], "3 values for 2 environments"),
    ]:
        with pytest.raises(rlrhpp.RefusedError, match=cause):
            envs.set_attr(name, values)


def test_an_unknown_option_of_a_reset_gets_a_warning():
    for env in make(), make_vec(2):
        with pytest.warns(UserWarning, match="'giude'"):
            env.reset(options={"giude": "lanes"})
