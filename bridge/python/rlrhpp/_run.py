"""One episode of a Python solver, under the rules and the metrics of `rlrhpp run`."""

import contextlib
import functools
import json
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from rlrhpp import _arrays, _results
from rlrhpp._connection import exchange, open_stream
from rlrhpp._create import Path, make_create, read_policy
from rlrhpp._endpoint import take_endpoint
from rlrhpp._errors import RefusedError
from rlrhpp._files import replacing
from rlrhpp._floor import Floor
from rlrhpp._moves import Patches, check_moves
from rlrhpp._pool import Scheduler, ask_scheduler
from rlrhpp._problem import Problem
from rlrhpp.v1 import bridge_pb2 as pb

Solver = Callable[[Problem], Any]


def run(
    solver: Solver | str,
    *,
    scheduler: Scheduler | str | None = None,
    name: str = "python",
    out: Path | None = None,
    trace: Path | None = None,
    dtype: DTypeLike = "float32",
    **options: Any,
) -> dict[str, Any]:
    """Plays one episode, and returns the record of `rlrhpp run --json`.

    Args:
        solver: A built-in solver's name, or a function that takes a `Problem`. It returns a move
            for each robot, or a path of (row, column) pairs from each robot's own cell on.
        scheduler: With `task_pool`: a built-in one's name, or a function that takes a `Pool`. It
            returns for each robot the index of a task, or -1.
        name: What the record calls the solver, if either is a function.
        out: A folder of `rlrhpp eval --out`, whose tables then include this run.
        trace: The file to write the episode to, for `rlrhpp view`.
        dtype: That of `Problem.observations`.
        options: The flags of `rlrhpp run`, and `resolve`, `radius` and `channels`.

    Raises:
        RefusedError: An option is wrong, or the solver or the scheduler has broken a rule.
    """
    endpoint = take_endpoint(options)
    solves = not isinstance(solver, str)
    if solves and not callable(solver):
        raise RefusedError(f"a solver is a function or a name, not {solver!r}")
    if out is not None and not solves and not callable(scheduler):
        raise RefusedError(f"out is for your own functions: rlrhpp eval plays {solver} itself")
    policy, checkpoint = read_policy(options.pop("policy", None))
    options |= {"solver": None if solves else solver, "policy": policy, "record": bool(trace)}
    create = make_create(1, scheduler=scheduler, **options)
    if policy and checkpoint:
        create.files[policy] = checkpoint

    first = pb.Request(create_run=pb.CreateRun(create=create, solves=solves, name=name))
    stream, spec = open_stream(endpoint, first)
    with contextlib.closing(stream), contextlib.ExitStack() as files:
        # A path that cannot be written fails here, and not after the episode.
        folder = None if out is None else _results.open_folder(out)
        trace_file = files.enter_context(replacing(trace)) if trace else None
        call = functools.partial(exchange, stream)
        floor, patches = Floor(spec, call), Patches(spec.units, dtype)
        reply = call(pb.Request(answer=pb.Answer()))
        while reply.HasField("question"):
            answer = _answer(reply.question, floor, patches, solver, scheduler)
            reply = call(pb.Request(answer=answer))
        record = dict(json.loads(reply.result))
        if folder:
            _results.save(folder, record, spec.settings)
        if trace_file:
            trace_file.write(call(pb.Request(trace=pb.Trace())).trace)
    return record


def _answer(
    question: pb.Question, floor: Floor, patches: Patches, solver: Any, scheduler: Any
) -> pb.Answer:
    if question.HasField("pool"):
        return pb.Answer(schedule=ask_scheduler(scheduler, floor, question.pool))
    plan = solver(Problem(floor, patches, question))
    try:
        return _read_plan(floor, plan)
    except RefusedError as error:
        raise RefusedError(f"time {question.time}: {error}") from None


def _read_plan(floor: Floor, plan: Any) -> pb.Answer:
    """Returns the message for a solver's moves or paths."""
    robots, steps = floor.config["agents"], floor.config["period"]
    try:
        count, first = len(plan), plan[0]
    except (TypeError, LookupError):
        kind = type(plan).__name__
        raise RefusedError(f"a solver returns a list of moves or of paths, not {kind}") from None
    if np.isscalar(first) or getattr(first, "ndim", None) == 0:
        return pb.Answer(moves=_arrays.encode(check_moves(plan, (robots,)), pb.Array.UINT8))
    if count != robots:
        raise RefusedError(f"{count} paths for {robots} robots")
    cells = np.empty((robots, steps + 1), np.int32)  # the simulator reads no further
    for robot, path in enumerate(plan):
        way = floor.to_cells(path, f"the path of robot {robot}")
        if way.ndim != 1 or not way.size:
            raise RefusedError(f"the path of robot {robot} is no list of (row, column) pairs")
        cells[robot] = way[-1]  # a robot waits where its path ends
        cells[robot, : len(way)] = way[: steps + 1]
    return pb.Answer(paths=_arrays.encode(cells, pb.Array.INT32))
