"""The attributes of a batch's environments, as `call`, `get_attr` and `set_attr` see them.

There is no object for each environment. So the batch answers in their place, and refuses a
change that would have no effect.
"""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from rlrhpp._errors import RefusedError
from rlrhpp._warehouses import check_render_mode

if TYPE_CHECKING:
    from rlrhpp._vector import WarehouseVectorEnv

_OF_BATCH = ("ask", "render", "snapshot")  # methods that return a result for each environment
_BY_INDEX = ("guide", "guide_name", "trace")  # methods that take the environment's index

_CLIENT_OPTIONS = ("action", "flat", "address", "token", "tls", "timeout")


class Attributes:
    """The user's own attributes of each environment, beside those of the batch."""

    def __init__(self) -> None:
        self._own: dict[str, dict[int, Any]] = {}

    def get(self, envs: "WarehouseVectorEnv", name: str, indices: Sequence[int]) -> list[Any]:
        """Returns an attribute of some environments."""
        if name in self._own:
            if not self._own[name].keys() >= set(indices):
                raise AttributeError(f"not every environment has the attribute {name}")
            return [self._own[name][i] for i in indices]
        if name in ("positions", "goals"):
            values = getattr(envs, name)
            return [values[i] for i in indices]
        if name in ("np_random", "np_random_seed"):
            raise AttributeError(f"the environments of a batch have no {name} of their own")
        if name in ("observation_space", "action_space"):
            name = "single_" + name
        return [getattr(envs, name)] * len(indices)

    def set(self, envs: "WarehouseVectorEnv", name: str, values: Mapping[int, Any]) -> None:
        """Sets an attribute of the environments that have a value."""
        if name == "render_mode":
            modes = {
                check_render_mode(values.get(i, envs.render_mode)) for i in range(envs.num_envs)
            }
            if len(modes) > 1:
                raise RefusedError("the environments share their render_mode, so set one for all")
            envs.render_mode = modes.pop()
        elif name == "guide":
            raise RefusedError("a guide is given in the options of a reset")
        elif name in envs.config or name in _CLIENT_OPTIONS or name in dir(envs):
            raise RefusedError(f"{name} cannot change once the environments are made")
        else:
            self._own.setdefault(name, {}).update(values)


def call_method(
    envs: "WarehouseVectorEnv", name: str, indices: Sequence[int], /, *args: Any, **kwargs: Any
) -> list[Any]:
    """Returns what a method of `WarehouseEnv` gives for some environments."""
    if name in _BY_INDEX:
        return [getattr(envs, name)(i, *args, **kwargs) for i in indices]
    if name not in _OF_BATCH:
        raise AttributeError(f"{name} is none of {', '.join(sorted(_OF_BATCH + _BY_INDEX))}")
    results = getattr(envs, name)(*args, **kwargs)
    return [None if results is None else results[i] for i in indices]
