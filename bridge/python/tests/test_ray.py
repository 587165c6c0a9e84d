"""`rlrhpp-ray` on a cluster of two nodes on this machine, and on a local Ray of its own."""

import contextlib
import json
import re
import subprocess
import sys
from pathlib import Path

import msgpack
import psutil
import pytest
from support import BINARY, ROOT, command, eventually, has_ended

from rlrhpp.ray.__main__ import main
from rlrhpp.ray._cluster import connect, loopback_only
from rlrhpp.ray._files import named_files
from rlrhpp.ray._job import Job, KilledError
from rlrhpp.ray._workers import Worker

pytestmark = pytest.mark.usefixtures("private_ray")
TINY = "agents: 12\nsteps: 40\nenvs: 2\nbatch: 4\norders: 2\nvalidation_seeds: 1\nreport_seeds: 1\n"


@pytest.fixture(scope="module")
def cluster(private_ray):
    from ray.cluster_utils import Cluster

    with loopback_only():
        nodes = Cluster(initialize_head=True, head_node_args={"include_dashboard": False})
        nodes.add_node()
    yield nodes
    nodes.shutdown()


def start(line, cluster=None):
    address = [f"--address={cluster.address}"] if cluster else []
    program = Path(sys.executable).with_name("rlrhpp-ray")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([program, *line.split(), *address], **pipes, text=True)


def finish(process, code=0):
    stdout, stderr = process.communicate(timeout=400)
    assert process.returncode == code, stderr
    return stdout, stderr


def kill_a_worker(verb):
    """Kills a worker of the test's own cluster while it runs the Go program."""

    def find():
        for process in psutil.Process().children(recursive=True):
            try:
                if process.cmdline()[:2] == [BINARY, verb] and "rlrhpp-job-" in process.cwd():
                    process.suspend()
                    return process
            except psutil.NoSuchProcess:
                continue

    program = eventually(find, 200)
    program.parent().kill()
    if sys.platform != "linux":
        program.kill()
    eventually(lambda: has_ended(program))


def untimed(records):
    return [{k: v for k, v in record.items() if not k.endswith("_ms")} for record in records]


def test_a_sweep_survives_a_killed_worker_and_equals_the_local_one(cluster, tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    Path("../yard.map").write_text((("." * 15 + "\n") + (".#" * 7 + ".\n")) * 6)
    Path("sweep.yaml").write_text("map: [amazon, ../yard.map]\nsolver: [rhpp, pibt]\nagents: 40\n")
    line = "eval --config sweep.yaml --seeds 2"

    driver = start(f"{line} --out results --json", cluster)
    kill_a_worker("eval")
    stdout, stderr = finish(driver)
    assert "runs already done: 8 of 8" in stderr  # so none was left to the local command
    assert untimed(json.loads(stdout)) == untimed(command(line))
    assert Path("results/report.html").is_file() and not Path("results/.ray").exists()

    _, stderr = finish(start("eval --config sweep.yaml --seeds 3 --out results", cluster))
    assert stderr.count("runs: ") == 4


def actor(checkpoint):
    return msgpack.unpackb(checkpoint.read_bytes())[-1]["actor"]


def test_training_survives_a_killed_worker_and_equals_the_local_one(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, seed in ("a", 1), ("b", 2):
        Path(f"{name}.yaml").write_text(f"{TINY}seed: {seed}\n")
    Path("bad.yaml").write_text("agnets: 3\n")

    driver = start("train a.yaml b.yaml bad.yaml --out all --sync 0.1 --iterations 60", cluster)
    kill_a_worker("train")
    stdout, stderr = finish(driver, code=2)
    assert "going on" in stderr and 'bad.yaml:1: unknown key "agnets"' in stderr
    for name in "a", "b":
        local = f"train --config {name}.yaml --out {name} --iterations 60 --threads 1"
        report = subprocess.check_output([BINARY, *local.split()], text=True)
        assert report.partition("Use it")[0] in stdout
        for file in "best.ckpt", "last.ckpt":
            assert actor(Path("all", name, file)) == actor(Path(name, file))


def workers_at_work(count):
    """Returns the Go programs of the cluster's workers, once there are so many."""

    def find():
        found = []
        for process in psutil.Process().children(recursive=True):
            with contextlib.suppress(psutil.NoSuchProcess):
                if process.cmdline() == [BINARY, "worker"]:
                    found.append(process)
        return len(found) >= count and found

    return eventually(find, 200)


def wait_for_rows(folder, rows):
    metrics = Path(folder, "metrics.csv")
    eventually(lambda: metrics.is_file() and metrics.read_text().count("\n") > rows, 200)


@contextlib.contextmanager
def paused(driver):
    """Holds the trainer, so that the run cannot end before a test has done its harm."""
    [trainer] = psutil.Process(driver.pid).children()
    trainer.suspend()
    yield
    trainer.resume()


def assert_as_on_one_machine(config, folder, stdout):
    local = [BINARY, "train", f"--config={config}", "--out=local", "--threads=1"]
    assert subprocess.check_output(local, text=True).partition("Use it")[0] in stdout
    for file in "best.ckpt", "last.ckpt":
        ours, theirs = (
            msgpack.unpackb(Path(run, file).read_bytes())[-1] for run in (folder, "local")
        )
        for key in "actor", "critic", "guide_weights":
            assert ours[key] == theirs[key]


# A guide model and then a policy with a critic, so there is every kind of job.
SPREAD = f"""{TINY}map: yard.map
guide: learned
guide_iterations: 20
guide_pairs: 2
advantage: critic
iterations: 20
"""


@pytest.fixture
def spread_config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("yard.map").write_text((("." * 9 + "\n") + (".#" * 4 + ".\n")) * 3)
    Path("one.yaml").write_text(SPREAD)
    return "one.yaml"


def test_one_run_on_two_nodes_survives_kills_and_equals_the_local_one(cluster, spread_config):
    driver = start(f"train {spread_config} --workers 2 --save-policy own.ckpt", cluster)
    wait_for_rows("runs/one", 1)
    with paused(driver):  # while the guide is trained, the programs die
        programs = workers_at_work(2)
        assert len({program.parent().ppid() for program in programs}) == 2  # the nodes
        for program in programs:
            program.kill()
    wait_for_rows("runs/one", 21)
    with paused(driver):  # and during PPO, their actors
        for program in workers_at_work(2):
            program.parent().kill()

    stdout, stderr = finish(driver)
    assert int(re.search(r"(\d+) repeated", stderr)[1]) >= 4
    assert_as_on_one_machine(spread_config, "runs/one", stdout)
    assert actor(Path("own.ckpt")) == actor(Path("local/best.ckpt"))


def test_a_spread_run_resumes_and_outlives_a_node(cluster, spread_config):
    driver = start(f"train {spread_config} --workers 2", cluster)
    wait_for_rows("runs/one", 1)
    driver.terminate()
    assert "interrupted" in finish(driver, code=1)[1]

    with loopback_only():
        node = cluster.add_node()
    done = Path("runs/one/metrics.csv").read_text().count("\n")
    driver = start(f"train {spread_config} --workers 4 --resume", cluster)  # one has no core
    wait_for_rows("runs/one", done)
    with paused(driver):
        workers_at_work(3)
        cluster.remove_node(node, allow_graceful=False)
    assert_as_on_one_machine(spread_config, "runs/one", finish(driver)[0])


def test_a_worker_whose_program_ends_says_why():
    worker = Worker(Job(["worker"], {}))
    worker.start()
    with pytest.raises(KilledError, match="a message is damaged"):
        worker.answer(b"\x91")
    with pytest.raises(KilledError, match="ended with the code 2"):
        worker.answer(b"\x91")
    worker.stop()


def test_saved_files_come_back_from_the_nodes(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.yaml").write_text(f"{TINY}iterations: 1\nguide: learned\nguide_iterations: 0\n")
    saves = "--save-policy {config}.ckpt --save-guide-model {config}.json"
    finish(start(f"train a.yaml {saves}", cluster))
    local = "train --resume runs/a " + saves.format(config="local")
    subprocess.run([BINARY, *local.split()], check=True, capture_output=True)
    for suffix in "ckpt", "json":
        assert Path(f"a.{suffix}").read_bytes() == Path(f"local.{suffix}").read_bytes()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a.yaml b.yaml --save-policy p.ckpt", "put {config} in it"),
        ("a.yaml --save-policy p --save-guide-model ./p", "written twice"),
        ("a.yaml --save-policy a.yaml", "also an input"),
        ("a.yaml --save-policy .", "is a folder"),
        ("a.yaml --save-guide-model absent/m.json", "no such folder"),
    ],
)
def test_a_file_that_cannot_be_saved_is_refused_first(line, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["rlrhpp-ray", "train", *line.split()])
    monkeypatch.setattr("rlrhpp.ray._train.Jobs", None)
    Path("a.yaml").write_text(TINY)
    assert main() == 2
    assert cause in capsys.readouterr().err


def test_a_local_ray_starts_only_on_a_version_whose_internals_are_known(monkeypatch):
    import ray

    joined = []
    monkeypatch.setattr(ray, "init", lambda address, **_: joined.append(address))
    monkeypatch.setattr(ray, "__version__", "2.99.0")
    with pytest.raises(RuntimeError, match=r"needs Ray 2\.61, not 2\.99\.0"):
        connect()
    connect("auto")
    assert joined == ["auto"]
    assert 'ray = ["ray>=2.61,<2.62"]' in (ROOT / "pyproject.toml").read_text()


def test_with_no_address_it_uses_a_local_ray_on_loopback():
    line = "eval --agents 20 --steps 50 --seeds 2"
    driver, hosts = start(line + " --json"), set()

    def watch():
        try:
            for process in psutil.Process(driver.pid).children(recursive=True):
                assert "dashboard.py" not in " ".join(process.cmdline())
                hosts.update(c.laddr.ip for c in process.net_connections() if c.status != "CLOSE")
        except psutil.Error:
            pass
        return driver.poll() is not None

    eventually(watch, 400)
    assert untimed(json.loads(finish(driver)[0])) == untimed(command(line))
    assert hosts and hosts <= {"127.0.0.1", "::ffff:127.0.0.1", "::1"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("eval --solver best", 'unknown solver "best"'),
        ("train a.yaml b/a.yaml", "would share"),
        ("train quick --workers 0", "--workers must be"),
    ],
)
def test_bad_input_gets_one_line(line, cause):
    stdout, stderr = finish(start(line), code=2)
    assert (stdout, stderr.count("\n")) == ("", 1) and cause in stderr


def test_the_files_that_travel(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lorr").mkdir()
    wanted = {
        "sweep.yaml": "groups:\n- {problem: lorr/p.json}\n- map: [amazon, 'my maps.yaml:one']\n",
        "lorr/p.json": '{\n\t"mapFile": "w.map"\n}',
        "lorr/w.map": "",
        "my maps.yaml": "one: |\n  ..\n",
        "a.ckpt": "",
        "g.json": '{"version": 1, "fingerprint": "0", "made": {"map": "other.map"}}',
    }
    for name, text in {**wanted, "other.map": "", "shared.map": ""}.items():
        Path(name).write_text(text)
    arguments = ["--config=sweep.yaml", "--policy", "quick,a.ckpt", str(tmp_path / "shared.map")]
    arguments.append("--guide=flow,g.json")
    assert named_files(arguments) == {name: text.encode() for name, text in wanted.items()}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32"])
def test_a_config_in_any_encoding_takes_its_map_along(encoding, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("café.map").write_text("1,2\n..\n")
    Path("sweep.yaml").write_text("map: café.map\n", encoding)
    assert set(named_files(["--config=sweep.yaml"])) == {"sweep.yaml", "café.map"}
