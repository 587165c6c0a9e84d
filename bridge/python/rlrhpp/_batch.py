"""A batch of environments on a server, which a copy, a pickle or a forked child carries on."""

import contextlib
import mmap
import os
import threading
import weakref
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import msgpack
import numpy as np
from gymnasium.error import ResetNeeded
from numpy.typing import NDArray

from rlrhpp._arrays import decode, encode, view
from rlrhpp._connection import accept, exchange, open_stream, parse, share_memory
from rlrhpp._endpoint import Endpoint
from rlrhpp._episodes import Episodes
from rlrhpp._errors import RefusedError, ServerError
from rlrhpp._floor import Floor
from rlrhpp._pool import Scheduler, ask_scheduler
from rlrhpp._stream import Stream
from rlrhpp.v1 import bridge_pb2 as pb


class Frame(NamedTuple):
    """What the agents see. The first axis of each array is the environment."""

    observations: NDArray[Any]
    info: dict[str, NDArray[Any]]

    def single(self, index: int) -> tuple[NDArray[Any], dict[str, Any]]:
        """Returns one environment's observation and info, with Python numbers for scalars."""
        info = {k: v[index] if v.ndim > 1 else v.item(index) for k, v in self.info.items()}
        return self.observations[index], info


class Transition(NamedTuple):
    """The outcome of a step. `final` is the frame before any reset that followed it."""

    rewards: NDArray[Any]
    truncated: NDArray[np.bool_]
    frame: Frame
    final: Frame | None


class Batch:
    """The requests of bridge.proto, on a stream that is opened whenever there is none.

    An endpoint with an empty address stands for the private server. The environments take the
    `schedulers` in turn, and those that are functions are asked after each reset and step.
    """

    def __init__(
        self,
        create: pb.Create | pb.CreateMoves,
        endpoint: Endpoint,
        flat: bool,
        schedulers: Sequence[Scheduler | str | None],
    ) -> None:
        self._set_up(create.SerializeToString(), endpoint, flat, {}, schedulers)
        self._open()

    def __getstate__(self) -> tuple[Any, ...]:
        states = self.snapshot() if self._states is None else self._states
        return self._create, self._endpoint, self._flat, states, self._schedulers

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._set_up(*state)

    def _set_up(
        self,
        create: bytes,
        endpoint: Endpoint,
        flat: bool,
        states: dict[int, bytes],
        schedulers: Sequence[Scheduler | str | None] = (),
    ) -> None:
        self._create, self._endpoint, self._flat = create, endpoint, flat
        self._schedulers = schedulers if any(map(callable, schedulers)) else ()
        self._floors: dict[int, Floor] = {}  # by the index of their scheduler
        self._states: dict[int, bytes] | None = states  # None unless they are up to date
        self._stream: Stream | None = None
        self._orderer: pb.Orderer | None = None  # the one that the server holds
        self._shared: mmap.mmap | None = None  # where the stream's observations arrive
        first = self._first_request()
        self._envs = first.create.envs or first.create_moves.envs
        self._episodes = Episodes(self._envs)  # those on the stream
        self._lost = False  # whether episodes went with a stream, and not all have begun anew
        self._lock = threading.RLock()

    def _first_request(self) -> pb.Request:
        return pb.Request(create=pb.Create.FromString(self._create))

    def _open(self) -> Stream:
        stream, self.spec = open_stream(self._endpoint, self._first_request())
        episodes = Episodes(self._envs)
        try:
            self._shared = share_memory(self._endpoint, stream, self.spec, self._envs)
            if self._states:
                restore = pb.Request(restore=pb.Snapshots(states=self._states))
                episodes.note(restore, exchange(stream, restore))
        except BaseException:
            stream.close()
            raise
        self._episodes = episodes
        self._orderer = None
        _open_batches.add(self)
        self._stream = stream  # last, since an interruption before this only opens another
        return stream

    def close(self) -> None:
        """Frees the environments. A later request finds new ones, which need a reset."""
        self._leave({})

    def _leave(self, states: dict[int, bytes]) -> None:
        """Closes the stream, and keeps the states with which the next one begins."""
        self._lost |= len(states) < len(self._episodes.begun)
        self._states = states
        stream, self._stream = self._stream, None
        self._shared = None
        if stream:
            stream.close()
        _open_batches.discard(self)

    def episodes(self) -> Episodes:
        """Returns what is known of the episodes, without asking the server."""
        with self._lock:
            if not self._stream:
                self._open()
            return self._episodes

    def check_begun(self) -> None:
        """Raises unless every environment has a state. Its episode may have ended."""
        if len(self.episodes().begun) < self._envs:
            raise ResetNeeded("no episode has begun: reset first")

    def _call(self, request: pb.Request) -> pb.Reply:
        with self._lock:
            stream = self._stream or self._open()
            request.shared = self._shared is not None
            message = request.SerializeToString()
            if len(message) > self.spec.max_message:  # the server would end the stream
                raise RefusedError(f"the request is above {self.spec.max_message} bytes")
            self._states = None
            try:
                reply = parse(stream.call(message))
                if not reply.HasField("refusal"):
                    self._episodes.note(request, reply)
            except BaseException:  # after Ctrl-C too, the server's state is unknown
                self.close()
                raise
            return accept(reply)

    def _begin(self, request: pb.Request, count: int) -> Frame:
        """Resets or restores `count` environments.

        If that is all of them, it needs nothing from the old stream but their guides. So
        when that stream turns out to be dead, as after a server's restart, it opens another.
        """
        with self._lock:
            if count < self._envs:
                if self._lost:
                    raise ResetNeeded("the episodes were lost: reset every environment")
                return self._frame(self._call(request).frame)
            was_open = self._stream is not None
            try:
                reply = self._call(request)
            except ServerError:
                if not was_open:
                    raise
                reply = self._call_anew(request)
            self._lost = False
            return self._frame(reply.frame)

    def _call_anew(self, request: pb.Request) -> pb.Reply:
        """Repeats a request on a new stream, under the guides that the old one had."""
        try:
            if request.HasField("reset"):
                request.reset.guides.extend(self._episodes.guides_beside(request.reset))
                self._states = self._episodes.restored
            return self._call(request)
        except BaseException:  # those snapshots are old, and must not pass for the episodes
            self.close()
            raise

    def _frame(self, frame: pb.Frame) -> Frame:
        observations = self._observations(view(frame.observations, self._shared))
        info = frame.info
        return Frame(observations, {key: decode(info[key]) for key in sorted(info)})

    def _observations(self, borrowed: NDArray[Any]) -> NDArray[Any]:
        """Returns a copy of a frame's observations, in the form that the user gets."""
        return (borrowed.reshape(len(borrowed), -1) if self._flat else borrowed).copy()

    def reset(self, seeds: Mapping[int, int], guides: Sequence[pb.NewGuide] = ()) -> Frame:
        """Begins an episode in the environments that have a seed, some under new guides."""
        if guides and not self._knows_guides():
            raise RefusedError("this server is too old to take a guide")
        reset = pb.Reset(seeds=seeds, guides=guides)
        frame = self._begin(pb.Request(reset=reset), len(seeds))
        return self._schedule(seeds) if self._schedulers else frame

    def _schedule(self, indices: Iterable[int]) -> Frame:
        """Lets the schedulers of some environments assign tasks, and returns what comes of that."""
        pools = self._call(pb.Request(get_pools=pb.GetPools())).pools.pools
        schedules = {}
        for i in sorted(set(indices).intersection(pools)):
            part = i % len(self._schedulers)
            if callable(scheduler := self._schedulers[part]):
                schedules[i] = ask_scheduler(scheduler, self._floor(part), pools[i])
        return self._frame(self._call(pb.Request(assign=pb.Assign(schedules=schedules))).frame)

    def _floor(self, part: int) -> Floor:
        if part not in self._floors:
            spec = self.spec.parts[part] if self.spec.parts else self.spec
            batch = weakref.proxy(self)  # which is freed as soon as its user drops it
            self._floors[part] = Floor(spec, lambda request: batch._call(request), part)
        return self._floors[part]

    def guide(self, index: int) -> tuple[str, NDArray[np.float32] | None]:
        """Returns the name and the costs of one environment's guide."""
        if not self._knows_guides():
            return "none", None
        guide = self._call(pb.Request(get_guide=pb.GetGuide(env=index))).guide
        return guide.name, decode(guide.costs) if guide.HasField("costs") else None

    def _knows_guides(self) -> bool:
        """An older server would skip the guides of a reset without a word."""
        with self._lock:
            if not self._stream:
                self._open()
            return "guide" in msgpack.unpackb(self.spec.options)

    def step(
        self, orders: NDArray[Any], idle: Iterable[int] = (), then: Mapping[int, int] | None = None
    ) -> Transition:
        """Steps all but the idle environments, then resets those that have a seed."""
        return self._step(pb.Step(orders=encode(orders, pb.Array.INT32), idle=idle), then)

    def _step(self, step: pb.Step, then: Mapping[int, int] | None) -> Transition:
        if then:
            step.then.seeds.update(then)
        reply = self._call(pb.Request(step=step)).transition
        final = self._frame(reply.final) if reply.HasField("final") else None
        if self._schedulers:
            frame = self._schedule(set(range(self._envs)).difference(step.idle).union(then or ()))
        else:
            frame = self._frame(reply.frame)
        return Transition(decode(reply.rewards), decode(reply.truncated), frame, final)

    def ask(self, orderer: pb.Orderer, count: int) -> NDArray[np.int32]:
        """Returns an orderer's orders. A checkpoint travels only when it changes."""
        self.check_begun()
        known = orderer == self._orderer
        self._orderer = None
        reply = self._call(pb.Request(ask=pb.Ask(orders=count, orderer=None if known else orderer)))
        self._orderer = orderer
        return decode(reply.orders)

    def snapshot(self) -> dict[int, bytes]:
        """Returns the state of each environment that has one."""
        return dict(self._call(pb.Request(snapshot=pb.Snapshot())).snapshots.states)

    def restore(self, states: Mapping[int, bytes]) -> Frame:
        """Puts environments back into earlier states."""
        return self._begin(pb.Request(restore=pb.Snapshots(states=states)), len(states))

    def trace(self, index: int) -> bytes:
        """Returns the JSON record of one environment's episode."""
        return self._call(pb.Request(trace=pb.Trace(env=index))).trace

    def scene(self) -> pb.Scene:
        """Returns where the robots are."""
        return self._call(pb.Request(locate=pb.Locate())).scene

    def locate(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Returns the cells of the robots and of their next goals."""
        scene = self.scene()
        return decode(scene.positions), decode(scene.goals)

    def before_fork(self) -> None:
        """Saves the states for the child. A failure waits in the stream for the next request."""
        with self._lock, contextlib.suppress(ServerError, RefusedError):
            if self._stream and self._states is None:
                reply = exchange(self._stream, pb.Request(snapshot=pb.Snapshot()))
                self._states = dict(reply.snapshots.states)

    def after_fork_in_child(self) -> None:
        """Leaves the stream to the parent."""
        self._lock = threading.RLock()
        self._leave(self._states or {})


_open_batches: weakref.WeakSet[Batch] = weakref.WeakSet()


def _before_fork() -> None:
    for batch in list(_open_batches):
        batch.before_fork()


def _after_fork_in_child() -> None:
    for batch in list(_open_batches):
        batch.after_fork_in_child()


# Hooks that run before a fork run in reverse order, so this one precedes the
# private server's, whose lock a batch may be waiting for.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_child=_after_fork_in_child)
