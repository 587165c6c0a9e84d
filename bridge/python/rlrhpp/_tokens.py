"""Keeps tokens out of specs and pickles, which get logged, saved and shared.

An alias stands there instead. Only the process that made it, and its forks, know its token.
"""

import os
import re
import secrets

from rlrhpp._errors import RefusedError

_VARIABLE = "RLRHPP_TOKEN"
_ALIAS = "hidden token "  # no token has a space within it

_by_alias: dict[str, str] = {}


def choose(token: str | None) -> str | None:
    """Returns the token or alias of an option, or else the token of the variable."""
    token = token or os.environ.get(_VARIABLE)
    if not token:
        return None
    if isinstance(token, str) and re.fullmatch(rf"({_ALIAS})?[!-~]*", token.strip()):
        return token.strip()
    raise RefusedError("a token is a string of visible ASCII characters")


def hide(token: str | None) -> str | None:
    """Returns an alias, which tells nothing about the token."""
    if not token or token.startswith(_ALIAS):
        return token
    for alias, known in list(_by_alias.items()):
        if known == token:
            return alias
    alias = _ALIAS + secrets.token_hex(8)
    _by_alias[alias] = token
    return alias


def reveal(token: str | None) -> str | None:
    """Returns the token for an alias. For another process's alias, it is that of the variable."""
    if not token or not token.startswith(_ALIAS):
        return token
    return _by_alias.get(token) or choose(None)


def is_unknown(token: str | None) -> bool:
    """Returns whether this is an alias for which there is no token."""
    return bool(token) and not reveal(token)
