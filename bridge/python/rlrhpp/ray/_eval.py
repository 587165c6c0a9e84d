"""Spreads a sweep: the nodes do its shards, and the local command merges and reports them."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import uuid
from pathlib import Path
from typing import Any

from rlrhpp._binary import find_binary
from rlrhpp.ray._cluster import Jobs
from rlrhpp.ray._files import named_files, portable, write_files
from rlrhpp.ray._job import CommandError, Job, flag

_MOST_SHARDS = 2048  # each one checks the whole sweep before it begins


def evaluate(options: argparse.Namespace, flags: list[str]) -> int:
    """Does what `rlrhpp eval` does with the same flags, and returns its exit code."""
    if any(given.partition("=")[0] in ("--shard", "--list") for given in flags):
        raise CommandError("--shard and --list are for `rlrhpp eval` itself", 2)
    sweep = ["eval", *flags, *flag("config", options.config and portable(options.config))]
    local = [find_binary(), *sweep, *flag("out", options.out)]
    local += [f"--merge={path}" for path in options.merge]

    with tempfile.TemporaryDirectory() as scratch:
        # Results wait here until they are merged, so an interrupted sweep loses none.
        inbox = Path(options.out or scratch, ".ray")
        merged = Path(scratch, "merged.jsonl")

        def command(*more: str) -> list[str]:
            """Gathers the inbox into one file, and returns the local command that merges it."""
            merged.write_bytes(b"".join(path.read_bytes() for path in inbox.glob("*.jsonl")))
            return [*local, f"--merge={merged}", *more]

        listing = subprocess.run(command("--list", "--json"), capture_output=True, text=True)
        if listing.returncode:
            raise CommandError(listing.stderr.strip().removeprefix("rlrhpp: "), listing.returncode)
        _spread(sweep, json.loads(listing.stdout), inbox, options.address)

        code = subprocess.run(command(*flag("json", options.json))).returncode
        if code == 0:
            shutil.rmtree(inbox, ignore_errors=True)
        return code


def _spread(sweep: list[str], runs: list[dict[str, Any]], inbox: Path, address: str | None) -> None:
    if all(run["done"] for run in runs):
        return
    inbox.mkdir(parents=True, exist_ok=True)
    count = min(len(runs), _MOST_SHARDS)
    files = named_files(sweep[1:])
    jobs = Jobs[int](address)  # tagged with the number of their runs
    for i in range(count):
        left = [run for run in runs[i::count] if not run["done"]]
        if left:
            threads = max(1, *(run["threads"] for run in left))
            shard = [f"--shard={i + 1}/{count}", f"--threads={threads}", "--json"]
            jobs.submit(len(left), Job([*sweep, *shard], files), threads)

    ended = sum(run["done"] for run in runs)
    for size, outcome in jobs:
        if not outcome.stdout:  # a run that merely failed is tried again, and reported, locally
            raise CommandError(f"on a node: {outcome.last_line()}", outcome.code)
        lines = "".join(json.dumps(record) + "\n" for record in json.loads(outcome.stdout) or [])
        write_files(inbox, {f"{uuid.uuid4()}.jsonl": lines.encode()})
        ended += size
        end = "\r" if sys.stderr.isatty() else "\n"
        print(f"runs: {ended} of {len(runs)}", end=end, file=sys.stderr)
