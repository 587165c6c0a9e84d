"""Opens the stream of a batch or a run, and exchanges the messages of bridge.proto on it."""

import contextlib
import math
import mmap
import os
from typing import cast

from google.protobuf.message import DecodeError
from gymnasium.error import ResetNeeded

from rlrhpp._arrays import DTYPES
from rlrhpp._endpoint import Endpoint
from rlrhpp._errors import RefusedError, ServerError, from_status
from rlrhpp._server import FLAGS_VARIABLE, private_endpoint, private_server_ends
from rlrhpp._stream import Stream, keep_heap_for
from rlrhpp.v1 import bridge_pb2 as pb

_WORTH_SHARING = 16_384  # bytes of observations; fewer fit into one frame of HTTP/2


def open_stream(endpoint: Endpoint, first: pb.Request) -> tuple[Stream, pb.Spec]:
    """Sends a stream's first request. An empty address stands for the private server."""
    try:
        return _connect(endpoint, first)
    except RefusedError as error:
        if endpoint.address or "(--max-" not in str(error):
            raise
        raise RefusedError(f"{error}; the variable {FLAGS_VARIABLE} takes that flag") from None
    except ResetNeeded:  # it takes a first request that it does not know for one out of turn
        raise RefusedError("this server is too old for moves and runs") from None
    except ServerError:
        if endpoint.address or not private_server_ends():
            raise
    return _connect(endpoint, first)


def _connect(endpoint: Endpoint, first: pb.Request) -> tuple[Stream, pb.Spec]:
    if not endpoint.address:
        endpoint = private_endpoint(endpoint.timeout)
    stream = Stream(endpoint, "/rlrhpp.v1.Bridge/Batch")
    try:
        spec = exchange(stream, first).spec
    except BaseException:
        stream.close()
        raise
    stream.max_reply = spec.max_message
    return stream, spec


def share_memory(endpoint: Endpoint, stream: Stream, spec: pb.Spec, envs: int) -> mmap.mmap | None:
    """Returns memory for a batch's observations, if they are large and the server is near."""
    size = envs * math.prod(spec.observation.shape) * DTYPES[spec.observation.type].itemsize
    near = not endpoint.address or endpoint.address.startswith("unix:")
    if size < _WORTH_SHARING or not near:
        return None
    memory = parse(stream.call(pb.Request(share=pb.Share()).SerializeToString())).shared_memory
    keep_heap_for(16 * size)  # a few copies, which as floats are four times as large
    # For a server in another container, the same path is missing or leads to something else.
    with contextlib.suppress(OSError):
        if memory.name and os.readlink(memory.path).startswith(f"/memfd:{memory.name}"):
            with open(memory.path, "rb") as file:
                return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return None


def exchange(stream: Stream, request: pb.Request) -> pb.Reply:
    """Returns the reply to a request, and raises if that is a refusal."""
    return accept(parse(stream.call(request.SerializeToString())))


def parse(message: memoryview) -> pb.Reply:
    """Returns a reply, which may be a refusal."""
    try:
        reply = pb.Reply.FromString(cast(bytes, message))  # any buffer will do
    except DecodeError:
        reply = pb.Reply()
    if not reply.WhichOneof("kind"):
        raise ServerError("what the server sent is not a reply of rlrhpp")
    return reply


def accept(reply: pb.Reply) -> pb.Reply:
    """Raises if a reply is a refusal."""
    if reply.HasField("refusal"):
        raise from_status(reply.refusal.code, reply.refusal.message)
    return reply
