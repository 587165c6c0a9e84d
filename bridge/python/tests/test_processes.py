"""Forks, pickles, and the death of either side."""

import copy
import functools
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import gymnasium
import psutil
import pytest
from gymnasium.error import ResetNeeded
from support import assert_same, carry_on, command, eventually, freeze, has_ended, make, make_vec

import rlrhpp
from rlrhpp import _server


def under_way(env):
    env.reset(seed=1)
    carry_on(env, 2)
    return env


@pytest.mark.parametrize("maker", [make, functools.partial(make_vec, 2)])
def test_a_pickle_or_copy_goes_on_by_itself(maker):
    env = under_way(maker())
    twins = pickle.loads(pickle.dumps(env)), copy.deepcopy(env)
    future = carry_on(env)
    for twin in twins:
        assert_same(carry_on(twin), future)
    assert_same(pickle.loads(pickle.dumps(maker())).reset(seed=3), env.reset(seed=3))


def report_future(env, results):
    results.put(carry_on(env))


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_a_child_goes_on_from_the_parents_state(method):
    env, context = under_way(make()), multiprocessing.get_context(method)
    results = context.Queue()
    child = context.Process(target=report_future, args=(env, results))
    child.start()
    assert_same(carry_on(env), results.get(timeout=120))
    child.join()
    assert child.exitcode == 0


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_async_vector_env_works_after_the_parent_has_connected(method):
    native = under_way(make_vec(2))
    workers = gymnasium.vector.AsyncVectorEnv([make] * 2, context=method)
    assert_same(workers.reset(seed=4), native.reset(seed=4))
    assert_same(carry_on(workers), carry_on(native))
    workers.close()


def test_threads_may_each_use_an_environment():
    with ThreadPoolExecutor(4) as pool:
        futures = list(pool.map(lambda _: carry_on(under_way(make()), 20), range(4)))
    for future in futures:
        assert_same(future, futures[0])


OWNER = """
import os, signal, sys, gymnasium, rlrhpp
env = gymnasium.make("rlrhpp/Warehouse-v0")
env.reset()
if os.fork() == 0:  # a child that outlives its parent must not keep the server alive
    sys.stdin.read()
    os._exit(0)
print(rlrhpp._server._server.process.pid, rlrhpp._server._server.address, flush=True)
os.kill(os.getpid(), signal.SIGSTOP)
"""


@pytest.mark.parametrize("end", [signal.SIGCONT, signal.SIGKILL])
def test_the_private_server_ends_with_its_process(end):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    python = [sys.executable, "-W", "error::ResourceWarning", "-c", OWNER]
    nowhere = dict.fromkeys(["http_proxy", "https_proxy", "grpc_proxy"], "not a proxy")
    with subprocess.Popen(python, **pipes, text=True, env={**os.environ, **nowhere}) as owner:
        pid, address = owner.stdout.readline().split()
        server = psutil.Process(int(pid))
        eventually(lambda: psutil.Process(owner.pid).status() == psutil.STATUS_STOPPED)
        owner.send_signal(end)
        eventually(lambda: has_ended(server))
        eventually(lambda: not Path(address.removeprefix("unix:")).parent.exists())
        assert owner.communicate()[1] == ""


def test_a_dead_server_raises_and_a_reset_starts_another():
    env = make()
    first = env.reset(seed=0)
    _server._server.process.kill()
    _server._server.process.wait()
    with pytest.raises(rlrhpp.ServerError, match="lost the server"):
        carry_on(env)
    with pytest.raises(ResetNeeded):
        carry_on(env)
    assert_same(env.reset(seed=0), first)


def test_a_frozen_server_raises(serve):
    process, address = serve()
    env = under_way(make(address=address, timeout=2))
    freeze(process)
    with pytest.raises(rlrhpp.ServerError, match="has not answered for 2 s"):
        carry_on(env)


def test_ctrl_c_in_a_step_never_yields_a_stale_reply(serve):
    process, address = serve()
    env = make(address=address)
    first = env.reset(seed=0)
    freeze(process)
    threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        carry_on(env)
    process.send_signal(signal.SIGCONT)
    assert_same(env.reset(seed=0), first)


def test_sigterm_ends_the_server_cleanly(serve):
    process, address = serve(listen="unix:")
    env = under_way(make(address=address))
    process.terminate()
    assert process.wait(timeout=60) == 0
    with pytest.raises(rlrhpp.ServerError, match="shutting down"):
        carry_on(env)
    with pytest.raises(rlrhpp.ServerError, match="cannot reach"):
        env.reset()


def test_a_missing_program_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(_server, "_server", None)
    monkeypatch.setenv("RLRHPP_BINARY", str(tmp_path / "absent"))
    with pytest.raises(rlrhpp.ServerError, match=r"cannot start .*absent"):
        make()


def test_a_remote_server_wants_its_token_and_tls(serve, certificate, tmp_path):
    cert, key = certificate
    token = tmp_path / "token"
    token.write_text("sesame\n")
    _, address = serve("--token-file", token, "--tls-cert", cert, "--tls-key", key)

    remote = under_way(make(address=address, token=token.read_text(), tls=cert))
    assert_same(carry_on(remote), carry_on(under_way(make())))
    for wrong, cause in [
        ({"tls": cert}, "token is missing or wrong"),
        ({"token": "sesame", "tls": True}, "certificate verify failed"),
        ({"token": "sesame"}, "if it uses TLS"),
    ]:
        with pytest.raises(rlrhpp.ServerError, match=cause):
            make(address=address, **wrong)
    with pytest.raises(rlrhpp.RefusedError, match=r"the certificate absent\.pem"):
        make(address=address, tls="absent.pem")


def test_the_private_server_takes_what_the_go_command_does():
    [want] = command("eval --agents 12 --steps 18 --window inf --solver dq --orders 1 --seeds 1")
    env = make(window="inf")
    [got] = rlrhpp.evaluate(env, lambda *_: env.unwrapped.ask("dq"), seeds=1)
    assert (got["window"], got["tasks"]) == (want["window"], want["tasks"])
    assert make(orders=2000).action_space.shape == (2000, 12)
    envs = make_vec(5000, map=["...", "..."], agents=2)
    assert envs.reset(seed=0)[0].shape == (5000, 2, 40)
    envs.close()


def test_a_variable_gives_the_private_server_more_flags(monkeypatch):
    monkeypatch.setattr(_server, "_server", None)
    monkeypatch.setenv("RLRHPP_SERVE_FLAGS", "--max-memory 1")
    try:
        with pytest.raises(rlrhpp.RefusedError, match=r"limit of 1 .*RLRHPP_SERVE_FLAGS"):
            make_vec(64)
    finally:
        _server._stop()
