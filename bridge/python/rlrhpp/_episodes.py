"""What a client knows of the episodes on a stream, from the requests that were carried out."""

import struct
from collections.abc import Sequence

from rlrhpp.v1 import bridge_pb2 as pb


class Episodes:
    """The episodes of one stream. Each collection goes by the index of the environment.

    Attributes:
        begun: The environments that have been reset or restored.
        times: The time step of each environment, which is 0 before it has begun.
        restored: The last snapshot that each was given, which brought a guide.
        guides: The last guide that each was given, if that came after its snapshot.
    """

    def __init__(self, envs: int) -> None:
        self.begun: set[int] = set()
        self.times: Sequence[int] = [0] * envs
        self.restored: dict[int, bytes] = {}
        self.guides: dict[int, pb.Guide] = {}

    def note(self, request: pb.Request, reply: pb.Reply) -> None:
        """Takes in a request and the reply that confirms it."""
        kind = request.WhichOneof("kind")
        if kind == "step":
            if request.step.HasField("then"):
                self._note_reset(request.step.then)
            self._note_times(reply.transition.frame)
        elif kind == "reset":
            self._note_reset(request.reset)
            self._note_times(reply.frame)
        elif kind == "restore":
            self.begun.update(request.restore.states)
            self.restored.update(request.restore.states)
            self.guides = {i: g for i, g in self.guides.items() if i not in request.restore.states}
            self._note_times(reply.frame)

    def _note_reset(self, reset: pb.Reset) -> None:
        self.begun.update(reset.seeds)
        for new in reset.guides:
            guide = pb.Guide()
            guide.CopyFrom(new.guide)  # a part of a request would keep all of it in memory
            self.guides.update(dict.fromkeys(new.envs, guide))

    def _note_times(self, frame: pb.Frame) -> None:
        self.times = struct.unpack(f"<{len(self.times)}q", frame.info["time"].data)

    def guides_beside(self, reset: pb.Reset) -> list[pb.NewGuide]:
        """Returns the guides of the environments to which a reset gives none."""
        replaced = {i for new in reset.guides for i in new.envs}
        shared: dict[int, pb.NewGuide] = {}
        for i, guide in self.guides.items():
            if i not in replaced:
                shared.setdefault(id(guide), pb.NewGuide(guide=guide)).envs.append(i)
        return list(shared.values())
