"""After an interruption or a lost server, a call gives its own answer or an error."""

import os
import signal

import numpy as np
import psutil
import pytest
from gymnasium.error import ResetNeeded
from support import assert_same, carry_on, eventually, has_ended, make, make_vec

import rlrhpp
from rlrhpp import _server
from rlrhpp._http2 import Exchange


def interrupt_once(monkeypatch, owner, name):
    """Makes the next use of a function end as it does under Ctrl-C."""
    function = getattr(owner, name)

    def interrupted(*args):
        monkeypatch.setattr(owner, name, function)
        raise KeyboardInterrupt

    monkeypatch.setattr(owner, name, interrupted)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("steps_first", [True, False])
def test_ctrl_c_in_a_fork_never_yields_a_stale_reply(monkeypatch, steps_first):
    env = make().unwrapped
    first = env.reset(seed=0)
    monkeypatch.setattr("rlrhpp._batch._open_batches", {env._warehouses.batch})
    interrupt_once(monkeypatch, Exchange, "receive")
    if (child := os.fork()) == 0:  # Python drops an exception that is raised within a fork
        os._exit(0)
    os.waitpid(child, 0)
    if steps_first:
        with pytest.raises(rlrhpp.ServerError, match="interrupted"):
            carry_on(env)
    assert_same(env.reset(seed=0), first)


def test_ctrl_c_after_the_last_reply_leaves_the_episode_ended(monkeypatch):
    env, envs = make(steps=5).unwrapped, make_vec(2, steps=5)
    for interrupted in env, envs:
        interrupted.reset(seed=0)
        interrupt_once(monkeypatch, interrupted._warehouses.batch, "_frame")
        with pytest.raises(KeyboardInterrupt):
            carry_on(interrupted, 1)
    with pytest.raises(ResetNeeded):
        env.ask("dq")
    assert carry_on(envs, 1)[0][4]["time"].tolist() == [0, 0]


def test_ctrl_c_while_the_server_starts_leaves_no_process(monkeypatch):
    before = set(psutil.Process().children())
    monkeypatch.setattr(_server, "_server", None)
    interrupt_once(monkeypatch, _server._Server, "_read_greeting")
    with pytest.raises(KeyboardInterrupt):
        make()
    assert set(psutil.Process().children()) <= before


@pytest.fixture
def restartable(serve, tmp_path_factory):
    """Returns a server's address, and a function that replaces the server with a new one."""
    address = f"unix:{tmp_path_factory.mktemp('s')}/socket"
    running = [serve(listen=address)[0]]

    def restart():
        running[-1].kill()
        running[-1].wait()
        running.append(serve(listen=address)[0])

    return address, restart


def test_lost_episodes_give_no_orders_and_no_observations(restartable):
    address, restart = restartable
    env, envs = make(address=address).unwrapped, make_vec(2, address=address)
    env.reset(seed=0)
    envs.reset(seed=0)
    restart()
    some = {"reset_mask": np.array([True, False])}
    with pytest.raises(rlrhpp.ServerError):
        envs.reset(options=some)
    with pytest.raises(rlrhpp.ServerError):
        env.ask("dq")
    for lost in env, envs:
        with pytest.raises(ResetNeeded):
            lost.ask("dq")
    with pytest.raises(ResetNeeded, match="lost"):
        envs.reset(options=some)
    envs.reset()
    assert envs.reset(options=some)[1]["_time"].tolist() == [True, False]


def test_a_new_or_closed_batch_gives_no_orders():
    env, envs = make().unwrapped, make_vec(2)
    env.reset(seed=0)
    env.close()
    for idle in env, envs:
        with pytest.raises(ResetNeeded):
            idle.ask("dq")


def test_the_first_reset_after_a_restart_works_and_keeps_the_guides(restartable):
    address, restart = restartable
    envs, twin = make_vec(4, address=address), make_vec(4)
    guided = make_vec(4, guide="lanes")
    guided.reset(seed=0)
    for batch in envs, twin:
        batch.restore(guided.snapshot())
        batch.reset(seed=0, options={"guide": [None, "none", "none", 2 * guided.guide(0)]})
    for _ in range(2):
        restart()
        options = {"guide": [None, None, "lanes", None]}
        assert_same(envs.reset(seed=1, options=options), twin.reset(seed=1, options=options))
        assert_same(*(tuple(batch.guide(i) for i in range(4)) for batch in (envs, twin)))
        assert_same(carry_on(envs), carry_on(twin))
    restart()
    assert_same(envs.restore(twin.snapshot()), twin.restore(twin.snapshot()))


@pytest.mark.parametrize("waits", [True, False])
def test_the_first_reset_after_the_private_server_died_works(waits):
    env = make()
    first = env.reset(seed=0)
    server = psutil.Process(_server._server.process.pid)
    server.send_signal(signal.SIGKILL)
    if waits:
        eventually(lambda: has_ended(server))
    assert_same(env.reset(seed=0), first)
