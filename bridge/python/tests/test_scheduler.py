"""Python schedulers, in runs and in every kind of environment."""

import copy

import numpy as np
import pytest
from support import assert_same, carry_on, command, make_vec

import rlrhpp
from rlrhpp import BatchEnv, RefusedError

POOL = {"agents": 10, "steps": 60, "task_pool": 1.5}


def first_come(pool):
    """The rule of the built-in scheduler of that name."""
    schedule = pool.held
    free = np.flatnonzero(schedule < 0)
    waiting = np.setdiff1d(np.arange(len(pool.ids)), schedule)
    schedule[free] = waiting[: len(free)]
    return schedule


def nearest(pool):
    schedule = pool.held
    for robot in np.flatnonzero(schedule < 0):
        waiting = np.setdiff1d(np.arange(len(pool.ids)), schedule)
        here = tuple(pool.positions[robot])
        schedule[robot] = min(waiting, key=lambda t: pool.distances_to(pool.errands[t, 0])[here])
    return schedule


@pytest.mark.parametrize("rules", [{}, {"turning": True, "delay": 0.05}])
def test_a_run_is_that_of_the_built_in_scheduler(rules, tmp_path):
    records = [
        rlrhpp.run("pibt", scheduler=scheduler, trace=tmp_path / name, **POOL, **rules)
        for name, scheduler in {"go": "first-come", "python": first_come}.items()
    ]
    assert (tmp_path / "go").read_text() == (tmp_path / "python").read_text()
    assert [record["solver"] for record in records] == ["pibt", "python"]
    assert records[1]["tasks"] > 0


def test_a_batch_of_moves_is_that_of_the_built_in_scheduler():
    outcomes = []
    for scheduler in "first-come", first_come:
        mix = [{"scheduler": scheduler}, {"agents": 4, "scheduler": "nearest"}]
        env = BatchEnv(3, mix=mix, **POOL)
        first = env.reset(seed=1)
        env = copy.deepcopy(env)
        outcomes.append((first, *(env.step(env.ask("pibt"))[:4] for _ in range(70))))
    assert_same(*outcomes)
    assert sum(step[1].sum() for step in outcomes[0][1:]) > 20


def test_a_batch_of_orders_is_that_of_the_built_in_scheduler():
    outcomes = []
    for scheduler in "first-come", first_come:
        env = make_vec(2, scheduler=scheduler, reward="tasks", **POOL)
        outcomes.append((env.reset(seed=1), *(step[:4] for step in carry_on(env, 11))))
    assert_same(*outcomes)


def test_a_scheduler_sees_the_same_in_a_run_and_in_an_environment():
    env = rlrhpp.parallel_env(scheduler=nearest, **POOL)
    env.reset(seed=0)
    while env.agents:
        env.step(env.ask("pibt"))
    tasks = rlrhpp.run("pibt", scheduler=nearest, period=1, **POOL)["tasks"]
    assert env.info["total_tasks"] == tasks
    assert tasks > rlrhpp.run("pibt", scheduler=first_come, period=1, **POOL)["tasks"]


def test_its_runs_join_those_of_the_built_in_schedulers(tmp_path):
    mine = rlrhpp.run("pibt", scheduler=first_come, name="mine", out=tmp_path, **POOL)
    line = "eval --agents 10 --steps 60 --task-pool 1.5 --seeds 1 --solver pibt --scheduler"
    theirs, stored = command(line, "first-come", "--out", tmp_path)
    assert (stored["name"], stored["tasks"]) == ("mine", mine["tasks"])
    assert theirs["tasks"] == mine["tasks"]


@pytest.mark.parametrize(
    ("scheduler", "options", "cause"),
    [
        (lambda _: [0] * 10, {}, "robots 0 and 1 both get task 0"),
        (lambda _: [99] + [-1] * 9, {}, "the pool has 15"),
        (lambda _: [0], {}, "a schedule for 1 robots, not 10"),
        (lambda _: [], {}, "a schedule for 0 robots"),
        (lambda _: None, {}, "a scheduler returns"),
        (lambda _: [0.5] * 10, {}, "a scheduler returns"),
        (first_come, {"task_pool": 0}, "set task_pool"),
    ],
)
def test_a_broken_rule_is_named(scheduler, options, cause):
    options = {**POOL, **options, "scheduler": scheduler}
    with pytest.raises(RefusedError, match=cause):
        rlrhpp.run("pibt", **options)
    with pytest.raises(RefusedError, match=cause):
        BatchEnv(**options).reset()
