"""The connection to Ray, and the jobs on it. Ray is imported late, since it may be missing."""

import contextlib
import logging
import math
import os
import signal
from collections.abc import Iterator
from typing import Any, Generic, TypeVar
from unittest import mock

from rlrhpp.ray._job import CommandError, Job, KilledError, Outcome, run

RETRIES = 8
# The Ray whose private names loopback_only changes. pyproject.toml asks for the same.
_KNOWN_RAY = "2.61"

Tag = TypeVar("Tag")


def connect(address: str | None = None, **options: Any) -> None:
    """Joins the Ray cluster at an address, or starts a local one that uses loopback only.

    The options go to `ray.init`.
    """
    import ray

    if address and address != "local":
        ray.init(address, **options)
    else:
        with loopback_only():
            ray.init("local", include_dashboard=False, **options)


@contextlib.contextmanager
def loopback_only() -> Iterator[None]:
    """Keeps the Ray nodes that are started within from reaching beyond this machine."""
    import ray

    # In another version the changes below might do nothing, and nobody would notice.
    if not ray.__version__.startswith(f"{_KNOWN_RAY}."):
        raise RuntimeError(
            f"a local Ray on loopback needs Ray {_KNOWN_RAY}, not {ray.__version__}: "
            "install that, or start a cluster yourself and give its address"
        )
    from ray._private import ray_constants, services

    # Otherwise Ray listens on every interface, and finds its address by a route to a public one.
    os.environ[ray_constants.ENABLE_RAY_CLUSTERS_ENV_VAR] = "0"
    ray_constants.ENABLE_RAY_CLUSTER = False
    os.environ["RAY_USAGE_STATS_ENABLED"] = "0"
    # The dashboard's process asks the clouds' metadata services where it runs, even with the
    # dashboard and the usage statistics off. No option leaves it out, and tasks do not need it.
    with mock.patch.object(services, "start_api_server", return_value=(None, None)):
        yield


def join(address: str | None) -> float:
    """Connects the command to Ray, and returns the most cores that a job may ask for."""
    import ray

    try:
        connect(address, logging_level=logging.ERROR, log_to_driver=False)
    except (ConnectionError, RuntimeError, ValueError) as error:
        raise CommandError(f"cannot reach Ray: {' '.join(str(error).split())}", 1) from None
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Ray's prints a stack trace
    largest: float = max(node["Resources"].get("CPU", 0) for node in ray.nodes())
    return largest or math.inf  # a cluster may have yet to scale up


def cluster_failure(error: Exception) -> CommandError:
    """Returns one line for an error of Ray, which holds a stack trace."""
    lines = str(getattr(error, "cause", error)).strip().splitlines()
    cause = lines[-1] if lines else ""
    return CommandError(f"a job failed on the cluster: {cause}", 1)


class Jobs(Generic[Tag]):
    """Jobs under way. Ray runs one again if its worker, its node or its program is killed."""

    def __init__(self, address: str | None) -> None:
        import ray

        self._most_cores = join(address)
        self._run = ray.remote(max_retries=RETRIES, retry_exceptions=[KilledError])(run)
        self._pending: dict[Any, Tag] = {}

    def submit(self, tag: Tag, job: Job, threads: int) -> None:
        """Starts a job once a node has the cores for it."""
        cores = min(threads, self._most_cores)
        self._pending[self._run.options(num_cpus=cores).remote(job)] = tag

    def __iter__(self) -> Iterator[tuple[Tag, Outcome]]:
        """Yields each job as it ends, those that are submitted meanwhile included."""
        import ray

        while self._pending:
            [ended], _ = ray.wait(list(self._pending))
            try:
                outcome: Outcome = ray.get(ended)
            except ray.exceptions.RayError as error:
                raise cluster_failure(error) from None
            yield self._pending.pop(ended), outcome
