"""A token shows in no spec and no pickle, and copies of an environment still get in."""

import copy
import multiprocessing
import pickle

import gymnasium
import pytest
from support import assert_same, carry_on, make, make_vec

import rlrhpp

TOKEN = "open-sesame"


@pytest.fixture
def address(serve, tmp_path, monkeypatch):
    monkeypatch.delenv("RLRHPP_TOKEN", raising=False)
    (tmp_path / "token").write_text(TOKEN)
    return serve("--token-file", tmp_path / "token")[1]


def test_it_shows_nowhere_and_copies_go_on(address, monkeypatch):
    envs = [make(address=address, token=TOKEN), make_vec(2, address=address, token=TOKEN)]
    again = [gymnasium.make(envs[0].spec), gymnasium.make_vec(envs[1].spec)]
    monkeypatch.setenv("RLRHPP_TOKEN", TOKEN)
    envs += [*again, make(address=address), make()]
    monkeypatch.delenv("RLRHPP_TOKEN")
    for env in envs:
        env.reset(seed=0)
        assert TOKEN not in repr(env.spec) + env.spec.to_json()
        assert TOKEN.encode() not in pickle.dumps(env)
        twins = pickle.loads(pickle.dumps(env)), copy.deepcopy(env)
        future = carry_on(env, 2)
        for twin in twins:
            assert_same(carry_on(twin, 2), future)


def test_another_process_takes_the_token_from_its_variable(address, monkeypatch):
    env = make(address=address, token=TOKEN)
    saved = pickle.dumps(env)
    monkeypatch.setattr("rlrhpp._tokens._by_alias", {})
    with pytest.raises(rlrhpp.ServerError, match="holds no token: set the variable RLRHPP_TOKEN"):
        pickle.loads(saved).reset(seed=0)
    monkeypatch.setenv("RLRHPP_TOKEN", TOKEN)
    assert_same(pickle.loads(saved).reset(seed=0), env.reset(seed=0))


def test_a_spawned_child_is_handed_the_token(address):
    env = make(address=address, token=TOKEN)
    child = multiprocessing.get_context("spawn").Process(target=env.reset)
    child.start()
    child.join(60)
    assert child.exitcode == 0


@pytest.mark.parametrize("token", ["two\nlines", "s\u00e9same", b"sesame"])
def test_a_bad_token_is_refused_unquoted(address, token):
    with pytest.raises(rlrhpp.RefusedError, match=r"^a token is a string of visible ASCII[a-z ]*$"):
        make(address=address, token=token)
