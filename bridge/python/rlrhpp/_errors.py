"""The package's exceptions, and the gRPC status codes that they stand for."""

from gymnasium.error import ResetNeeded

_INVALID_ARGUMENT, _RESOURCE_EXHAUSTED, _FAILED_PRECONDITION = 3, 8, 9


class RefusedError(ValueError):
    """An option, action, guide or snapshot is wrong or above a limit. Nothing has changed."""


class ServerError(ConnectionError):
    """The server cannot be reached, or has gone, and the episodes with it. A reset tries again."""


def from_status(code: int, message: str) -> Exception:
    """Returns the exception for a gRPC status other than OK."""
    if code in (_INVALID_ARGUMENT, _RESOURCE_EXHAUSTED):
        return RefusedError(message)
    if code == _FAILED_PRECONDITION:
        return ResetNeeded(message)
    return ServerError(f"{message} (gRPC status {code})")
