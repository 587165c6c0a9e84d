"""The vector environment in the form that Stable-Baselines3 takes. It needs the extra `sb3`."""

from typing import Any

import gymnasium
import numpy as np
from gymnasium.vector import AutoresetMode
from numpy.typing import NDArray
from stable_baselines3.common.vec_env.base_vec_env import VecEnv, VecEnvIndices

from rlrhpp._attributes import call_method
from rlrhpp._batch import Frame
from rlrhpp._errors import RefusedError
from rlrhpp._vector import WarehouseVectorEnv


class WarehouseVecEnv(VecEnv):
    """Many warehouses in one round trip. It takes the options of `rlrhpp.WarehouseEnv`.

    Wrap it in `VecMonitor` to log the return of each episode.
    """

    def __init__(self, num_envs: int = 1, **options: Any) -> None:
        self.vector = WarehouseVectorEnv(num_envs, AutoresetMode.SAME_STEP, **options)
        spaces = self.vector.single_observation_space, self.vector.single_action_space
        super().__init__(self.vector.num_envs, *spaces)
        self.obstacles = self.vector.obstacles

    @property
    def positions(self) -> NDArray[np.int32]:
        """The row and column of each robot, of shape (num_envs, agents, 2)."""
        return self.vector.positions

    @property
    def goals(self) -> NDArray[np.int32]:
        """The row and column of each robot's next goal, or -1 twice if it has none."""
        return self.vector.goals

    def set_options(self, options: list[dict[str, Any]] | dict[str, Any] | None = None) -> None:
        """Keeps options for the next reset, for all or for each. The only one is `guide`."""
        for given in options if isinstance(options, list) else [options]:
            for key in given or {}:
                if key != "guide":
                    raise RefusedError(f"a reset has no option {key!r}: it takes guide")
        if isinstance(options, list) and len(options) != self.num_envs:
            raise RefusedError(f"{len(options)} sets of options for {self.num_envs} environments")
        super().set_options(options)

    def reset(self) -> NDArray[Any]:
        """Begins an episode in each environment, as a preceding `seed` and `set_options` say."""
        guides = [options.get("guide") for options in self._options]
        observations, info = self.vector.reset(seed=self._seeds, options={"guide": guides})
        self.reset_infos = _split(observations, info)
        self._reset_seeds()
        self._reset_options()
        return observations

    def step_async(self, actions: NDArray[Any]) -> None:
        """Keeps the actions for `step_wait`."""
        self._actions = actions

    def step_wait(
        self,
    ) -> tuple[NDArray[Any], NDArray[np.float32], NDArray[np.bool_], list[dict[str, Any]]]:
        """Steps, and at once resets each environment whose episode ends."""
        observations, rewards, _, truncated, info = self.vector.step(self._actions)
        infos = _split(observations, info)
        if truncated.any():
            finals = _split(observations, info["final_info"])
            for i in np.flatnonzero(truncated):
                self.reset_infos[i] = infos[i]
                infos[i] = {**finals[i], "terminal_observation": info["final_obs"][i]}
        for single, ended in zip(infos, truncated.tolist(), strict=True):
            single["TimeLimit.truncated"] = ended
        return observations, rewards.astype(np.float32), truncated, infos

    def close(self) -> None:
        """Frees the environments on the server."""
        self.vector.close()

    def get_images(self) -> list[NDArray[Any] | None]:
        """Returns a picture of each environment. It needs `render_mode="rgb_array"`."""
        return list(self.vector.render() or [None] * self.num_envs)

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        """Returns an attribute of each environment."""
        return self.vector._attributes.get(self.vector, attr_name, self._chosen(indices))

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        """Sets `render_mode`, or an attribute of your own. The other options cannot change."""
        values = dict.fromkeys(self._chosen(indices), value)
        self.vector._attributes.set(self.vector, attr_name, values)
        self.render_mode = self.vector.render_mode

    def env_method(
        self, method_name: str, *args: Any, indices: VecEnvIndices = None, **kwargs: Any
    ) -> list[Any]:
        """Returns what `ask`, `guide`, `guide_name`, `render`, `snapshot` or `trace` gives."""
        return call_method(self.vector, method_name, self._chosen(indices), *args, **kwargs)

    def _chosen(self, indices: VecEnvIndices) -> list[int]:
        """Returns indices as a list takes them: a negative one counts from the end."""
        return [range(self.num_envs)[i] for i in self._get_indices(indices)]

    def env_is_wrapped(
        self,
        wrapper_class: type[gymnasium.Wrapper[Any, Any, Any, Any]],
        indices: VecEnvIndices = None,
    ) -> list[bool]:
        """Returns False for each environment, since none has a wrapper of its own."""
        return [False for _ in self._get_indices(indices)]


def _split(observations: NDArray[Any], info: dict[str, Any]) -> list[dict[str, Any]]:
    plain = {key: value for key, value in info.items() if not key.startswith(("_", "final_"))}
    frame = Frame(observations, plain)
    return [frame.single(i)[1] for i in range(len(observations))]
