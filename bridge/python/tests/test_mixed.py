"""A vector environment of priorities that mixes maps and fleets."""

import numpy as np
import pytest
from gymnasium.vector import AutoresetMode
from support import assert_same

from rlrhpp import MixedVectorEnv, RefusedError, WarehouseVectorEnv

MIX = [{"agents": 9, "steps": 15}, {"map": ["....", ".@..", "...."], "agents": 3, "steps": 10}]


@pytest.mark.parametrize("mode", [AutoresetMode.NEXT_STEP, AutoresetMode.SAME_STEP])
@pytest.mark.parametrize("options", [{"observation": "features"}, {"flat": True, "orders": 2}])
def test_it_equals_its_environments_alone(mode, options):
    options = {**options, "autoreset_mode": mode}
    mixed = MixedVectorEnv(3, mix=MIX, **options)
    alone = [WarehouseVectorEnv(1, **MIX[i % 2], **options) for i in range(3)]
    assert mixed.mask.sum(1).tolist() == [9, 3, 9]
    mixed.reset(seed=4)
    for i, env in enumerate(alone):
        env.reset(seed=4 + i)
    for _ in range(7):
        observations, rewards, _, truncated, info = mixed.step(mixed.ask("rhpp"))
        assert mixed.observation_space.contains(observations)
        for i, env in enumerate(alone):
            want, reward, _, ended, own = env.step(env.ask("rhpp"))
            size = len(want[0])
            assert_same(observations[i, :size], want[0])
            assert not observations[i, size:].any()
            assert (rewards[i], truncated[i]) == (reward[0], ended[0])
            assert_same(info["lengths"][i, mixed.mask[i]], own["lengths"][0])
            assert_same(mixed.goals[i, mixed.mask[i]], env.goals[0])
            if "final_obs" in own:
                assert mixed.single_observation_space.contains(info["final_obs"][i])
                assert_same(info["final_obs"][i][:size], own["final_obs"][0])
                assert info["final_info"]["time"][i] == env.config["steps"]
    assert (mixed.positions[~mixed.mask] == -1).all()


def test_a_refused_step_changes_no_kind():
    mixed = MixedVectorEnv(mix=MIX)
    mixed.reset(seed=0)
    before = [kind.snapshot() for kind in mixed.kinds]
    scores = np.where(mixed.mask, 0, np.nan)
    with pytest.raises(RefusedError, match="NaN"):
        mixed.step(scores[::-1] + scores[1, ::-1])
    with pytest.raises(RefusedError, match="shape"):
        mixed.step(scores[:, :3])
    assert [kind.snapshot() for kind in mixed.kinds] == before
    mixed.step(scores)  # those of the padding do not count


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"mix": [{}, {"observation": "features"}]}, "same observation"),
        ({"mix": MIX, "action": "orders"}, "scores"),
        ({"mix": MIX, "num_envs": 1}, "2 kinds"),
        ({"mix": []}, "a list"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(RefusedError, match=cause):
        MixedVectorEnv(**options)
