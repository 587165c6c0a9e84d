"""Sweeps and training runs on a Ray cluster: the command `rlrhpp-ray`. It needs the extra `ray`."""

from rlrhpp.ray._cluster import connect

__all__ = ["connect"]
