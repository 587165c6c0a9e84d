"""The `spec` that Gymnasium gives an environment once it has made it."""

import dataclasses

from gymnasium.envs.registration import EnvSpec

from rlrhpp import _tokens


class WithSpec:
    """Amends each spec that an environment is given."""

    _spec: EnvSpec | None = None

    @property
    def spec(self) -> EnvSpec | None:
        """How the environment was made, with an alias in place of its token."""
        return self._spec

    @spec.setter
    def spec(self, spec: EnvSpec | None) -> None:
        if spec is not None and spec.kwargs.get("token"):
            kwargs = {**spec.kwargs, "token": _tokens.hide(spec.kwargs["token"])}
            spec = dataclasses.replace(spec, kwargs=kwargs)
        self._spec = spec
