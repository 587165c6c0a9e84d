"""Many warehouses in which each robot chooses its moves, as arrays."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import msgpack
import numpy as np
from gymnasium.spaces import Box, Discrete, Space
from gymnasium.utils import seeding
from numpy.typing import ArrayLike, DTypeLike, NDArray

from rlrhpp import _arrays, _render, _state
from rlrhpp._batch import Frame
from rlrhpp._create import check_count, make_consult, make_create, read_mix
from rlrhpp._endpoint import take_endpoint
from rlrhpp._errors import RefusedError
from rlrhpp._moves import MOVES, MovesBatch, Patches, check_moves
from rlrhpp._seeds import draw_seed, seed_for_each
from rlrhpp._warehouses import check_render_mode
from rlrhpp.v1 import bridge_pb2 as pb

Mask = NDArray[np.bool_]


class BatchEnv:
    """Warehouses in which each robot chooses a move at every step, stepped in one call.

    The first two axes of its arrays are the environment and the robot. docs/moves.md lists the
    options.

    Args:
        num_envs: The warehouses. By default there is one for each entry of `mix`.
        mix: Options in which they differ, such as the map and the fleet. They take the entries in
            turn, and the arrays are padded to the largest fleet and the largest map.
        autoreset: Whether an episode that ends is replaced in the same step.
        flat: Whether each patch and each state has one axis.
        dtype: `float32` for patches from 0 to 1, or `uint8` for patches from 0 to `units`.

    Attributes:
        mask: Booleans of shape (num_envs, agents), false where a robot is only padding.
        configs: The options of each environment, defaults included.
        maps: The map of each environment, as one string of role letters for each row.
        obstacles: Booleans of shape (num_envs, rows, columns), true also beyond a smaller map.
        units: For each plane of a patch, the byte that stands for 1.
        single_observation_space: That of one robot, as is `single_action_space`.
        single_state_space: That of one environment.
    """

    def __init__(
        self,
        num_envs: int | None = None,
        *,
        mix: Sequence[Mapping[str, Any]] = ({},),
        autoreset: bool = True,
        flat: bool = False,
        dtype: DTypeLike = "float32",
        **options: Any,
    ) -> None:
        endpoint = take_endpoint(options)
        kinds = read_mix(mix, options)
        self.num_envs = check_count("num_envs", len(mix) if num_envs is None else num_envs)
        self.autoreset = autoreset
        parts = [make_create(0, **kind) for kind in kinds]
        create = pb.CreateMoves(parts=parts, envs=self.num_envs)
        self._batch = MovesBatch(create, endpoint, flat, [kind.get("scheduler") for kind in kinds])
        self._batch.patches = Patches(self._batch.spec.units, dtype)
        self._flat = flat

        spec = self._batch.spec
        specs = [spec.parts[i % len(parts)] for i in range(self.num_envs)]
        self.configs: list[dict[str, Any]] = [msgpack.unpackb(part.options) for part in specs]
        self.maps = [list(part.map) for part in specs]
        self.obstacles = _state.stack_obstacles(self.maps)
        fleets = np.array([config["agents"] for config in self.configs])
        self.mask: Mask = np.arange(spec.observation.shape[0]) < fleets[:, None]
        self.units = self._batch.patches.units
        self.single_action_space: Space[Any] = Discrete(len(MOVES))
        self.single_observation_space = self._patch_space(tuple(spec.observation.shape[1:]))
        state_shape = (_state.PLANES, *self.obstacles.shape[1:])
        self.single_state_space = Box(-1, 1, self._shaped(state_shape), np.float32)

        self._robots = None if self.mask.all() else self.mask.copy()
        self._steps = [config["steps"] for config in self.configs]
        self._sizes = np.array([(len(rows), len(rows[0])) for rows in self.maps], np.int32)
        self._rngs = [seeding.np_random()[0] for _ in range(self.num_envs)]
        # Seeds are drawn ahead, so that a refused step uses up none.
        self._next_seeds = [draw_seed(rng) for rng in self._rngs]

    def _shaped(self, shape: tuple[int, ...]) -> tuple[int, ...]:
        return (int(np.prod(shape)),) if self._flat else shape

    def _patch_space(self, shape: tuple[int, ...]) -> Box:
        brightest = self._batch.patches.convert(np.broadcast_to(self.units[:, None, None], shape))
        high = brightest.reshape(self._shaped(shape))
        return Box(np.zeros_like(high), high, dtype=high.dtype.type)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None
    ) -> tuple[NDArray[Any], dict[str, Any]]:
        """Begins an episode in each environment, and returns the patches and the info.

        An integer seed gives environment i the episode of `rlrhpp run --seed` with seed + i.
        Without one, and at an automatic reset, a training seed is drawn.
        """
        seeds = seed_for_each(seed, self.num_envs)
        episodes = {i: self._next_seeds[i] if s is None else s for i, s in enumerate(seeds)}
        frame = self._batch.reset(episodes)
        for i, given in enumerate(seeds):
            if given is not None:
                self._rngs[i] = seeding.np_random(given)[0]
        return self._advance(frame, episodes)

    def _advance(self, frame: Frame, begun: Mapping[int, int]) -> tuple[Any, dict[str, Any]]:
        """Notes the episodes that began with a frame, and returns its patches and its info."""
        for i in begun:
            self._next_seeds[i] = draw_seed(self._rngs[i])
        return frame.observations, frame.info

    def step(
        self, moves: ArrayLike
    ) -> tuple[NDArray[Any], NDArray[np.float32], Mask, Mask, dict[str, Any]]:
        """Takes each robot's wish. If one is refused, no environment changes.

        Returns:
            The patches, each robot's reward, whether each episode terminated (never) or was
            truncated, and the info. After an automatic reset, `final_obs` and `final_info` there
            hold the whole batch as it was before. Without those resets, an environment whose
            episode has ended rests until all have.
        """
        wishes = check_moves(moves, self.mask.shape, self._robots)
        times = self._batch.episodes().times
        steps_left = [steps - time for steps, time in zip(self._steps, times, strict=True)]
        idle = [i for i, left in enumerate(steps_left) if left <= 0]
        episodes = {}
        if self.autoreset:
            episodes = {i: self._next_seeds[i] for i, left in enumerate(steps_left) if left <= 1}
        elif len(idle) == self.num_envs:
            idle = []  # the server asks for a reset
        outcome = self._batch.move(wishes, idle, episodes)
        observations, info = self._advance(outcome.frame, episodes)
        if outcome.final:
            info["final_obs"], info["final_info"] = outcome.final
        terminated = np.zeros(self.num_envs, np.bool_)
        return observations, outcome.rewards, terminated, outcome.truncated, info

    def ask(self, solver: str = "auto", **settings: Any) -> NDArray[np.uint8]:
        """Returns the moves that a built-in solver would make now, and changes nothing.

        It plans under each environment's guide. The settings are its flags, such as `policy`,
        `window` and `work_limit`.
        """
        return self._batch.consult(make_consult(solver, settings))

    def _scene(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.uint8]]:
        self._batch.check_begun()
        scene = self._batch.scene()
        columns = self._sizes[:, 1:]
        positions = _arrays.to_pairs(_arrays.view(scene.positions), columns)
        goals = _arrays.to_pairs(_arrays.view(scene.goals), columns)
        return positions, goals, _arrays.decode(scene.facings)

    @property
    def positions(self) -> NDArray[np.int32]:
        """The row and column of each robot, of shape (num_envs, agents, 2). Padding is -1."""
        return self._scene()[0]

    @property
    def goals(self) -> NDArray[np.int32]:
        """The row and column of each robot's next goal, or -1 twice if it has none."""
        return self._scene()[1]

    @property
    def facings(self) -> NDArray[np.uint8]:
        """The move that takes each robot forward, or 0 if robots need not turn."""
        return self._scene()[2]

    def state(self) -> NDArray[np.float32]:
        """Returns a picture of each whole warehouse, for a central critic."""
        state = _state.draw(self.obstacles, self._sizes, *self._scene())
        return state.reshape(self.num_envs, *self.single_state_space.shape)

    def guide(self, index: int) -> NDArray[np.float32] | None:
        """Returns the costs of one environment's guide, of shape (rows, columns, 5), or None."""
        return self._batch.guide(index)[1]

    def snapshot(self) -> list[bytes]:
        """Returns the state of each episode. It holds neither the guide nor an expert's plans."""
        self._batch.check_begun()
        states = self._batch.snapshot()
        return [states[i] for i in range(self.num_envs)]

    def restore(self, snapshots: Sequence[bytes]) -> tuple[NDArray[Any], dict[str, Any]]:
        """Gives each environment a state with its map and fleet, and returns what reset does."""
        if isinstance(snapshots, bytes) or len(snapshots) != self.num_envs:
            raise RefusedError(f"expected a list of {self.num_envs} snapshots")
        return self._advance(self._batch.restore(dict(enumerate(snapshots))), {})

    def trace(self, index: int) -> dict[str, Any]:
        """Returns one episode so far, as the content of a trace file. It needs `record=True`."""
        if not any(config["record"] for config in self.configs):
            raise RefusedError("there is no trace: make the environment with record=True")
        return dict(json.loads(self._batch.trace(index)))

    def render(self, mode: str = "rgb_array") -> tuple[Any, ...]:
        """Returns a picture of each environment, or with the mode `ansi` a text."""
        draw = _render.draw_text if check_render_mode(mode) == "ansi" else _render.draw_picture
        return tuple(map(draw, self.maps, *self._batch.locate()))

    def close(self) -> None:
        """Frees the environments on the server."""
        self._batch.close()
