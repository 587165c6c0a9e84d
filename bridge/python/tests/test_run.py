"""Python solvers in `rlrhpp.run`, and their records in `rlrhpp eval`."""

import csv
import json
import subprocess

import numpy as np
import pytest
from support import BINARY, assert_same, command, make

import rlrhpp
from rlrhpp import RefusedError

SMALL = {"agents": 12, "steps": 30}
PAIR = {"map": ["...", ".@."], "starts": [(0, 0), (0, 1)], "tasks": [[(1, 2)], [(1, 0)]]}


def untimed(record):
    return {key: value for key, value in record.items() if not key.endswith("_ms")}


def downhill(problem):
    """Each robot wishes for the neighbouring cell that is nearest to its goal."""
    edge = np.array(problem.obstacles.shape) - 1
    rows, columns = np.clip(problem.positions[:, None] + rlrhpp.MOVES, 0, edge).T
    return problem.distances[np.arange(len(problem.positions)), rows, columns].argmin(0)


def test_a_built_in_solver_gives_the_record_of_the_command():
    want = command("run --agents 12 --steps 30 --seed 4 --guide flow --solver pbs")
    got = rlrhpp.run("pbs", **SMALL, seed=4, guide="flow")
    assert untimed(got) == untimed(want)
    assert got.keys() == want.keys()


def test_the_paths_of_a_go_solver_score_the_same_from_python(tmp_path):
    want = rlrhpp.run("rhpp", **SMALL, trace=tmp_path / "go.json")
    cells = np.array(json.loads((tmp_path / "go.json").read_text())["paths"])

    def replay(problem):
        return np.stack(np.divmod(cells[:, problem.time :], len(problem.map[0])), axis=-1)

    got = rlrhpp.run(replay, name="replay", **SMALL, period=5)
    assert untimed(got) == untimed(want) | {"solver": "replay"}
    assert got["tasks"] > 0


def test_a_lone_robot_takes_the_shortest_way():
    record = rlrhpp.run(downhill, map=PAIR["map"], starts=[(1, 0)], tasks=[[(1, 2)]], steps=4)
    assert record["tasks"] == 1


@pytest.mark.parametrize("rules", [{}, {"turning": True, "delay": 0.05, "delay_steps": "1-3"}])
def test_a_run_meets_what_the_environment_shows(rules):
    options = {**SMALL, **rules, "resolve": "pibt", "guide": "lanes", "channels": ["robots", "way"]}
    env = rlrhpp.BatchEnv(**options, autoreset=False)
    patches, info = env.reset(seed=7)

    def solver(problem):
        nonlocal patches, info
        assert_same(problem.observations, patches[0])
        assert_same((problem.positions, problem.goals), (env.positions[0], env.goals[0]))
        assert_same((problem.facings, problem.guide), (env.facings[0], env.guide(0)))
        assert_same(problem.routes[:, 0], problem.goals)
        assert_same(problem.distances[0], problem.distances_to(problem.goals[0]))
        assert_same(problem.distances[0] == rlrhpp.UNREACHABLE, problem.obstacles)
        patches, *_, info = env.step([downhill(problem)])
        return downhill(problem)

    assert rlrhpp.run(solver, seed=7, **options)["tasks"] == info["total_tasks"][0] > 0


@pytest.mark.parametrize(
    ("plan", "options", "cause"),
    [
        ([4, 3], {}, "time 1: robots 0 and 1 swap"),
        ([4, 0], {}, "robots 0 and 1 share"),
        ([0, 2], {}, "robot 1 cannot move down"),
        ([0, 5], {}, "time 0: robot 1: a move is"),
        ([0], {}, "shape"),
        (None, {}, "not NoneType"),
        ([0, 0], {"period": 2}, "return paths"),
        ([[(0, 0)]], {}, "1 paths for 2 robots"),
        ([[(0, 0)], []], {}, "the path of robot 1"),
        ([[(0, 0)], [(0, 2)]], {}, "does not begin"),
        ([[(0, 0), (0, 3)], [(0, 1)]], {}, "off the map"),
        ([[(0, 0), (0, 2)], [(0, 1)]], {}, "cannot move"),
        ([[(0, 0), (1, 0)], [(0, 1)]], {"turning": True}, "robot 0"),
        ([[(0, 0)], [(0, 1)]], {"resolve": "wait"}, "takes moves"),
        ([0, 0], {"name": "pibt"}, "built-in"),
    ],
)
def test_a_broken_rule_is_named(plan, options, cause, tmp_path):
    with pytest.raises(RefusedError, match=cause):
        rlrhpp.run(lambda _: plan, **PAIR, **options, trace=tmp_path / "trace.json")
    assert not list(tmp_path.iterdir())


def test_a_solvers_own_exception_comes_through():
    with pytest.raises(ZeroDivisionError):
        rlrhpp.run(lambda _: 1 / 0, **PAIR)


def test_records_join_the_tables_of_eval(tmp_path):
    def play(solver, seed):
        return rlrhpp.run(solver, name="mine", out=tmp_path, resolve="pibt", seed=seed, **SMALL)

    play(lambda _: [0] * 12, 1)  # a later run takes its place
    mine = [play(downhill, seed)["tpa"] for seed in (0, 1, 2)]
    rlrhpp.evaluate(make(**SMALL), lambda _, info: -info["lengths"], seeds=3, out=tmp_path)
    line = "eval --agents 12 --steps 30 --seeds 3 --solver pibt"
    records = command(line, "--out", tmp_path)
    assert [r["name"] for r in records] == 3 * ["pibt"] + 3 * ["mine"] + 3 * ["python"]

    with (tmp_path / "summary.csv").open() as file:
        rows = {row["name"]: row for row in csv.DictReader(file)}
    gain = np.mean(mine) - np.mean([r["tpa"] for r in records[:3]])
    assert (rows["mine"]["against"], rows["mine"]["pairs"]) == ("pibt", "3")
    assert float(rows["mine"]["gain"]) == pytest.approx(gain)
    assert "mine" in (tmp_path / "report.html").read_text()
    table = subprocess.check_output([BINARY, *line.split(), "--merge", tmp_path, "--against=mine"])
    assert table.count(b"mine") == 3
