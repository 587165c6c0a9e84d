import json
import warnings

import gymnasium
import numpy as np
import pytest
from gymnasium.error import ResetNeeded
from gymnasium.utils.env_checker import check_env
from support import ID, ROOT, assert_same, carry_on, command, make

import rlrhpp


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"observation": "features", "flat": True, "render_mode": "ansi"},
        {"observation": "features", "orders": 3, "map": "symbotic"},
        {"action": "orders", "flat": True, "render_mode": "rgb_array"},
        {"action": "orders", "orders": 2, "map": "sorting"},
    ],
)
def test_check_env_passes_without_a_warning(options):
    with warnings.catch_warnings(record=True) as caught, gymnasium.make(ID, **options) as env:
        warnings.simplefilter("always")
        check_env(env.unwrapped)
    assert [str(warning.message) for warning in caught] == []


@pytest.mark.parametrize(
    ("layout", "solver", "action", "k"),
    [("amazon", "rhpp", "orders", 3), ("symbotic", "rl", "scores", 1)],
)
def test_the_orders_of_a_go_run_give_its_trace(tmp_path, layout, solver, action, k):
    path = tmp_path / "trace.json"
    line = f"run --map {layout} --agents 60 --steps 100 --solver {solver} --orders {k} --seed 7"
    result = command(line, "--trace", path)
    want = json.loads(path.read_text())
    del want["title"]

    env = make(map=layout, agents=60, steps=100, orders=k, action=action, record=True).unwrapped
    env.reset(seed=7)
    tasks = sum(env.step(env.ask(solver))[4]["tasks"] for _ in range(20))
    assert env.trace() == want
    assert tasks == result["tasks"] > 0


def test_evaluate_measures_what_the_go_command_does():
    want = command(
        "eval --agents 110 --steps 60 --solver dq --orders 2 --promote 0 --seeds 2 --seed 3"
    )
    env = make(agents=110, steps=60, orders=2, promote=0)
    got = rlrhpp.evaluate(env, lambda *_: env.unwrapped.ask("dq"), seeds=2, seed=3, name="dq")
    for ours, theirs in zip(got, want, strict=True):
        assert ours.pop("solve_ms") > 0 and ours.pop("solve_p95_ms") > 0
        assert ours == {key: theirs[key] for key in ours}
        assert ours["infeasible_rate"] > 0 and ours["tpa"] > 0


def test_higher_scores_go_first_and_ties_by_number():
    env = make(agents=5, promote=0, record=True)
    env.reset(seed=0)
    env.step([0.5, 1, -1, 1, 7])
    assert env.unwrapped.trace()["plans"][0]["order"] == [4, 1, 3, 0, 2]


@pytest.mark.parametrize(
    ("dtype", "lowest"), [("uint8", 0), ("int8", -128), ("float16", -np.inf), ("float32", -np.inf)]
)
def test_scores_of_any_type_keep_their_order(dtype, lowest):
    env = make(agents=5, promote=0, record=True)
    env.reset(seed=0)
    env.step(np.array([2, 3, lowest, 3, 7], dtype))
    assert env.unwrapped.trace()["plans"][0]["order"] == [4, 1, 3, 0, 2]


def test_an_episode_is_truncated_and_then_needs_a_reset():
    env = make(reward="cost")
    env.reset(seed=0)
    outcomes = [env.step(np.zeros(12)) for _ in range(4)]
    assert [(o[2], o[3], o[4]["time"]) for o in outcomes] == [
        (False, time == 18, time) for time in (5, 10, 15, 18)
    ]
    assert all(reward == -info["cost"] < 0 for _, reward, _, _, info in outcomes)
    with pytest.raises(ResetNeeded, match="ended at step 18"):
        env.step(np.zeros(12))


def test_ask_needs_an_episode():
    env, other = make(steps=5).unwrapped, make(steps=5).unwrapped
    with pytest.raises(ResetNeeded):
        env.ask("dq")
    env.reset(seed=0)
    other.restore(env.snapshot())
    env.step(other.ask("dq"))
    with pytest.raises(ResetNeeded):
        env.ask("dq")


def test_one_map_of_several_goes_with_a_file_of_starts(tmp_path):
    (tmp_path / "maps.yaml").write_text("small: |-\n  ..\n  .#\nwide: |-\n  ....\n  .#..\n")
    (tmp_path / "starts").write_text("3,1\n")
    env = make(map=f"{tmp_path}/maps.yaml:wide", starts=tmp_path / "starts", agents=1)
    assert env.reset(seed=0)[0][0, 0] == 7


def test_episodes_without_a_seed_differ_and_repeat():
    def episodes(env):
        return env.reset(seed=1)[0], env.reset()[0], env.reset()[0]

    first = episodes(make())
    assert_same(first, episodes(make()))
    assert len({observation.tobytes() for observation in first}) == 3


def test_a_snapshot_brings_the_episode_back():
    env = make(steps=100, observation="features").unwrapped
    env.reset(seed=2)
    observation, snapshot = carry_on(env)[-1][0], env.snapshot()
    future = carry_on(env)
    with pytest.raises(rlrhpp.RefusedError, match="damaged"):
        env.restore(snapshot[:-1])
    assert_same(env.restore(snapshot)[0], observation)
    assert_same(carry_on(env), future)


def test_a_policy_is_asked_by_name_path_or_content():
    path = ROOT / "checkpoints" / "quick.ckpt"
    env = make(action="orders").unwrapped
    env.reset(seed=0)
    answer = env.ask("rl", path)
    assert answer in env.action_space
    assert not np.array_equal(env.ask("dq"), answer)
    assert_same(env.ask("rl", "quick"), answer)
    assert_same(env.ask("rl", str(path)), answer)
    assert_same(env.ask("rl", path.read_bytes()), answer)


YARD = ["....", ".@@.", "...."]
YARD_FILE = "type octile\nheight 3\nwidth 4\nmap\n" + "\n".join(YARD)


def test_a_map_may_be_rows_a_matrix_a_text_or_a_file(tmp_path):
    path = tmp_path / "yard.map"
    path.write_text(YARD_FILE)
    matrix = np.array([[letter == "@" for letter in row] for row in YARD])
    for source in YARD, matrix, matrix.astype(int).tolist(), YARD_FILE, path, str(path):
        assert make(map=source, agents=np.int64(2)).unwrapped.map == YARD


def test_own_starts_and_goals_are_played_and_drawn():
    own = {"map": YARD, "starts": np.array([(0, 0), (2, 3)]), "tasks": [[(0, 3)], [(2, 1), (2, 0)]]}
    env = gymnasium.make(ID, **own, render_mode="ansi")
    observation, _ = env.reset(seed=0)
    assert observation[0, :4].tolist() == [0, 1, 2, 3]
    assert env.render() == "R..*\n.@@.\n.*.R\n"
    assert env.step([1, 0])[4]["tasks"] == 3
    assert env.render() == "...R\n.@@.\nR...\n"

    env = gymnasium.make(ID, **own, render_mode="rgb_array")
    env.reset(seed=0)
    centres = env.render()[16::32, 16::32].tolist()
    robot, other, free, blocked = centres[0][0], centres[2][3], centres[0][1], centres[1][1]
    assert len({tuple(colour) for colour in (robot, other, free, blocked)}) == 4


def test_files_of_starts_and_tasks_mean_what_they_do_to_the_go_command(tmp_path):
    files = {"map": YARD_FILE, "starts": "0,0\n3,2\n", "tasks": "3,0 0,1\n1,2 0,2\n"}
    paths = {key: tmp_path / key for key in files}
    for key, text in files.items():
        paths[key].write_text(text)
    want = command(
        "run --solver dq --orders 1 --steps 50 --repeat-tasks",
        *(f"--{k}={p}" for k, p in paths.items()),
    )
    env = gymnasium.make(ID, **paths, repeat_tasks=True, steps=50)
    [got] = rlrhpp.evaluate(env, lambda *_: env.unwrapped.ask("dq"), seeds=1)
    assert (got["agents"], got["tasks"]) == (2, want["tasks"])

    paths["starts"].write_text("0,0\n1,1\n")
    with pytest.raises(rlrhpp.RefusedError, match=f"^{paths['starts']}:2: "):
        gymnasium.make(ID, **paths)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"agnets": 3}, 'did you mean "agents"'),
        ({"agents": 2.5}, "a whole number"),
        ({"agents": [1, object()]}, "an option cannot be"),
        ({"agents": 10**30}, "an option cannot be"),
        ({"agents": 200_001}, "from 1 to 200000"),
        ({"map": "nowhere.map"}, "nowhere.map"),
        ({"map": [[0, 2]]}, "a matrix of 0 and 1"),
        ({"map": ["..", "."]}, "row 1 of the map has length 1, not 2"),
        ({"starts": [1, 2]}, r"\(row, column\) pair"),
        ({"starts": []}, "for each robot"),
        ({"action": "ranks"}, "unknown action"),
        ({"address": "7457"}, "neither HOST:PORT"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(rlrhpp.RefusedError, match=cause):
        make(**options)


@pytest.mark.parametrize(
    ("form", "action", "cause"),
    [
        ("scores", [0, 1], r"shape \(3,\), not \(2,\)"),
        ("scores", 1, r"not \(\)"),
        ("scores", np.zeros((0, 3)), r"shape \(3,\), not \(0, 3\)"),
        ("scores", np.zeros((5, 3)), r"not \(5, 3\): the option orders is 1"),
        ("scores", [0, np.nan, 1], "NaN"),
        ("scores", ["a", "b", "c"], "holds numbers"),
        ("scores", [[0, 1, 2], [0]], "differ in shape"),
        ("orders", [0, 1, 1], "robot 1 twice"),
        ("orders", [0, 1, 2**32 + 2], "robots 0 to 2"),
        ("orders", [0, 1, 2.5], "robots 0 to 2"),
    ],
)
def test_a_bad_action_is_named_and_changes_nothing(form, action, cause):
    env = make(agents=3, action=form).unwrapped
    env.reset(seed=0)
    before = env.snapshot()
    with pytest.raises(rlrhpp.RefusedError, match=cause):
        env.step(action)
    assert env.snapshot() == before


def test_positions_goals_and_obstacles_are_arrays():
    own = {"map": YARD, "starts": [(0, 0), (2, 3)], "tasks": [[(0, 3)], [(2, 1), (2, 0)]]}
    env = gymnasium.make(ID, **own, steps=5).unwrapped
    envs = gymnasium.make_vec(ID, 3, **own, steps=5)
    assert_same(env.obstacles, np.array([[letter == "@" for letter in row] for row in YARD]))
    assert_same(envs.obstacles, env.obstacles)
    for name in "positions", "goals":
        with pytest.raises(ResetNeeded):
            getattr(env, name)

    def stand(positions, goals):
        assert (env.positions.tolist(), env.goals.tolist()) == (positions, goals)
        assert (envs.positions.tolist(), envs.goals.tolist()) == ([positions] * 3, [goals] * 3)

    env.reset(seed=0)
    envs.reset(seed=0)
    stand([[0, 0], [2, 3]], [[0, 3], [2, 1]])
    env.step([1, 0])
    envs.step([[1, 0]] * 3)
    stand([[0, 3], [2, 0]], [[-1, -1], [-1, -1]])


def test_the_spec_gives_the_length_of_an_episode():
    env = make()
    assert env.spec.max_episode_steps == env.unwrapped.max_episode_steps == 4
    assert gymnasium.make(ID, period=4).spec.max_episode_steps == 200
    assert make(max_episode_steps=2).spec.max_episode_steps == 2
    again = gymnasium.make(env.spec)
    assert_same(again.reset(seed=0), env.reset(seed=0))
    assert_same(carry_on(again), carry_on(env))


def test_the_info_can_hold_the_paths_beside_the_features():
    paths, info = make().reset(seed=0)
    assert "paths" not in info
    _, info = make(observation="features", info_paths=True).reset(seed=0)
    assert np.array_equal(info["paths"], paths)
