"""The `spec` that Gymnasium gives an environment once it has made it."""

import dataclasses

from gymnasium.envs.registration import EnvSpec

from rlrhpp import _tokens


class WithSpec:
    """Amends each spec that an environment is given."""

    max_episode_steps: int
    _spec: EnvSpec | None = None

    @property
    def spec(self) -> EnvSpec | None:
        """How the environment was made, with its episodes' length, and an alias for its token."""
        return self._spec

    @spec.setter
    def spec(self, spec: EnvSpec | None) -> None:
        if spec is not None:
            kwargs = dict(spec.kwargs)
            if kwargs.get("token"):
                kwargs["token"] = _tokens.hide(kwargs["token"])
            spec = dataclasses.replace(
                spec, kwargs=kwargs, max_episode_steps=self.max_episode_steps
            )
        self._spec = spec
