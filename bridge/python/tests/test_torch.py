"""The PyTorch actor against Go's. PyTorch is imported late, since only `make test-torch` has it."""

import importlib
import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from support import BINARY, ROOT, command, make, make_vec

import rlrhpp

pytestmark = pytest.mark.torch

SHIPPED = subprocess.check_output([BINARY, "policy"], text=True).split()
# Between them these have every layer that no shipped policy has. They are for a map of 5 by 21.
SAMPLES = {path.stem: path for path in sorted((ROOT / "policy" / "testdata").glob("*.ckpt"))}
YARD = {"map": ["." * 21] * 5, "agents": 25}


@pytest.fixture(autouse=True)
def torch():
    importlib.import_module("rlrhpp.torch")
    torch = importlib.import_module("torch")
    torch.manual_seed(0)
    return torch


@pytest.fixture(scope="module")
def score_in_go(tmp_path_factory):
    program = tmp_path_factory.mktemp("go") / "score"
    subprocess.run(["go", "build", "-o", program, "./internal/testing/score"], cwd=ROOT, check=True)

    def score(policy, env, observation, paths, orders):
        rows, cols = env.obstacles.shape
        observed = {"Rows": rows, "Cols": cols, "Paths": paths.ravel().tolist()}
        observed["Robots"], observed["PathLength"] = paths.shape
        if env.config["observation"] == "features":
            observed["Features"] = True
            observed["GuideFeatures"] = env.config.get("guide_features", False)
            observed["TurningFeatures"] = env.config.get("turning_features", False)
            observed["Values"] = observation.ravel().tolist()
        question = {"Policy": str(policy), "Observation": observed, "Orders": orders.tolist()}
        answer = json.loads(subprocess.check_output(program, input=json.dumps(question).encode()))
        return [np.reshape(answer[key], orders.shape) for key in ("LogProb", "Entropy")]

    return score


def busy_warehouse(actor, **options):
    """Returns an environment some steps into an episode, its observation and its paths."""
    options = {**actor.architecture.env_options(), "guide": actor.guide or None, **options}
    env = make(steps=100, **options).unwrapped
    env.reset(seed=rlrhpp.TRAINING_SEED)
    for _ in range(8):
        observation, *_, info = env.step(env.ask("rhpp"))
    return env, observation, info["paths"]


def gap_to_go(score_in_go, actor, policy, **options):
    """Returns the largest difference in a choice, over likely orders and an arbitrary one."""
    env, observation, paths = busy_warehouse(actor, **options)
    distribution = actor(observation, paths, env.obstacles.shape)
    orders = np.vstack([distribution.sample(3).numpy(), np.arange(len(paths))])
    ours = [values.detach().numpy() for values in distribution.score(orders)]
    return np.abs(np.subtract(ours, score_in_go(policy, env, observation, paths, orders))).max()


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize("layout", ["amazon", "symbotic"])
def test_a_shipped_policy_agrees_with_go(name, layout, score_in_go):
    gap = gap_to_go(score_in_go, rlrhpp.torch.load(name), name, map=layout, agents=120)
    print(f"{name} on {layout}: {gap:.1e}")
    assert gap < 1e-4


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("robots", [1, 25])
def test_every_layer_learns_and_go_runs_the_result(name, robots, score_in_go, torch, tmp_path):
    actor = rlrhpp.torch.load(SAMPLES[name])
    options = {**YARD, "agents": robots, "guide": None, "path_length": 5}  # longer than it reads
    env, observation, paths = busy_warehouse(actor, **options)
    distribution = actor(observation, paths, env.obstacles.shape)
    log_prob, entropy = distribution.score(distribution.sample(2))
    (log_prob + entropy).sum().backward()
    with torch.no_grad():
        for weights in actor.parameters():
            assert weights.grad.isfinite().all()
            weights += 0.2 * torch.randn_like(weights)

    rlrhpp.torch.save(actor, tmp_path / "own.ckpt")
    assert gap_to_go(score_in_go, actor, tmp_path / "own.ckpt", **options) < 1e-4


@pytest.mark.parametrize("policy", [*SHIPPED, *SAMPLES])
def test_a_round_trip_keeps_every_byte(policy, tmp_path):
    source = SAMPLES.get(policy, policy)
    rlrhpp.torch.save(rlrhpp.torch.load(source), tmp_path / "own.ckpt")
    original = subprocess.check_output([BINARY, "policy", source, "-o", "-"])
    assert (tmp_path / "own.ckpt").read_bytes() == original


def test_a_batch_scores_as_its_members_do(torch):
    actor = rlrhpp.torch.load("guided-amazon")
    envs = make_vec(6, **actor.architecture.env_options())
    observations, info = envs.reset(seed=rlrhpp.TRAINING_SEED)
    observations, paths = (a.reshape(2, 3, 12, -1) for a in (observations, info["paths"]))
    batch = actor(observations, paths, envs.obstacles.shape)
    orders = batch.sample(4)
    assert orders.shape == (2, 3, 4, 12)
    for i in np.ndindex(2, 3):
        alone = actor(observations[i], paths[i], envs.obstacles.shape).score(orders[i])
        together = tuple(values[i] for values in batch.score(orders))
        torch.testing.assert_close(together, alone, atol=1e-4, rtol=0)


def test_orders_are_drawn_as_often_as_they_are_likely():
    actor = rlrhpp.torch.load(SAMPLES["v1-cells"])
    env, observation, paths = busy_warehouse(actor, **{**YARD, "agents": 3})
    distribution = actor(observation, paths, env.obstacles.shape)
    orders, counts = distribution.sample(40_000).unique(dim=0, return_counts=True)
    chances = distribution.score(orders)[0].detach().sum(-1).exp()
    assert chances.max() - chances.min() > 0.04  # so uniform draws would fail
    assert (counts / 40_000 - chances).abs().max() < 0.01


def test_the_example_of_the_manual_writes_a_policy_that_go_runs(tmp_path, monkeypatch, torch):
    monkeypatch.chdir(tmp_path)
    [example] = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "torch.md").read_text(), re.S)
    exec(example, {})
    before, after = (rlrhpp.torch.load(p).decoder.keys.weight for p in ("amazon", "mine.ckpt"))
    assert not torch.equal(before, after)
    assert command("run --solver rl --policy mine.ckpt --steps 50")["tasks"] > 0


def test_a_bad_checkpoint_is_refused_and_the_old_file_stays(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    actor = rlrhpp.torch.load("quick")
    rlrhpp.torch.save(actor, "own.ckpt")
    good = Path("own.ckpt").read_bytes()
    Path("cut.ckpt").write_bytes(good[:-1])
    for source, cause in ("quack", "shipped policies are"), ("cut.ckpt", "damaged or cut short"):
        with pytest.raises(rlrhpp.RefusedError, match=cause):
            rlrhpp.torch.load(source)
    with pytest.raises(rlrhpp.RefusedError, match=r"cannot write .*absent"):
        rlrhpp.torch.save(actor, "absent/own.ckpt")
    with pytest.raises(rlrhpp.RefusedError, match="not Decoder"):
        rlrhpp.torch.save(actor.decoder, "own.ckpt")
    actor.decoder.keys.weight.data[0, 0] = float("nan")
    with pytest.raises(rlrhpp.RefusedError, match=r"^the checkpoint .* not finite"):
        rlrhpp.torch.save(actor, "own.ckpt")
    assert Path("own.ckpt").read_bytes() == good


@pytest.mark.parametrize(
    ("policy", "options", "cause"),
    [
        ("guided-amazon", {"guide_features": False}, "set guide_features"),
        ("amazon", {"observation": "paths"}, "reads features"),
        ("amazon", {"path_length": 2}, "reads paths of shape"),
        ("amazon", {"flat": True}, "do not go with"),
        (SAMPLES["v1-cells"], {}, "for a 5x21 map"),
    ],
)
def test_the_wrong_observation_is_refused(policy, options, cause):
    actor = rlrhpp.torch.load(policy)
    env, observation, paths = busy_warehouse(actor, **options)
    with pytest.raises(rlrhpp.RefusedError, match=cause):
        actor(observation, paths, env.obstacles.shape)


def test_the_wrong_orders_are_refused():
    actor = rlrhpp.torch.load("quick")
    env, observation, paths = busy_warehouse(actor, agents=3)
    distribution = actor(observation, paths, env.obstacles.shape)
    for orders, cause in ([0, 1, 2], r"shape \(count, 3\)"), ([[0, 1, 1]], "each once"):
        with pytest.raises(rlrhpp.RefusedError, match=cause):
            distribution.score(orders)
