"""Trains configs side by side.

A run goes in slices. Each ends by sending the run folder to the driver, and the
next resumes from that on any node, so a lost node costs one slice at most.
"""

import argparse
import os
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from rlrhpp.ray._cluster import Jobs
from rlrhpp.ray._files import Files, named_files, portable, read_folder, write_files
from rlrhpp.ray._job import CommandError, Job, flag

_CHECKPOINT, _CONFIG = "last.ckpt", "config.yaml"

# The flags that name a file to write, and what it holds.
SAVE_FLAGS = {"save-policy": "the best actor", "save-guide-model": "the best guide model"}


@dataclass(frozen=True)
class _Run:
    config: str
    folder: str
    flags: list[str]
    init: str | None
    seconds: float
    saves: dict[str, str]  # the path on this machine for each of SAVE_FLAGS that is given

    def next_slice(self) -> Job:
        saved = read_folder(Path(), self.folder)
        if os.path.join(self.folder, _CHECKPOINT) in saved:
            start = [f"--resume={self.folder}"]
            files = named_files([*self.flags, os.path.join(self.folder, _CONFIG)]) | saved
        else:
            start = [f"--config={self.config}", *flag("init", self.init)]
            files = named_files([*self.flags, *start])
            start.append(f"--out={self.folder}")
        saves = [f"--{name}={_on_node(name)}" for name in self.saves]
        outputs = tuple(_on_node(name) for name in self.saves)
        return Job(
            ["train", *start, *self.flags, *saves], files, self.folder, self.seconds, outputs
        )

    def save(self, files: Files) -> bool:
        """Writes what a slice sent back, and returns whether it holds a new checkpoint."""
        files = dict(files)
        saved = {path: files.pop(_on_node(name), None) for name, path in self.saves.items()}
        checkpoint = os.path.join(self.folder, _CHECKPOINT)
        before = read_folder(Path(), self.folder).get(checkpoint)
        after = files.get(checkpoint)
        if after:
            write_files(Path(), {name: data for name, data in files.items() if name != checkpoint})
            write_files(Path(), {checkpoint: after})  # last of all, since a run resumes from it
        write_files(Path(), {os.path.realpath(path): data for path, data in saved.items() if data})
        return after not in (before, None)


def _on_node(save_flag: str) -> str:
    """Returns where a node writes the file of a flag, since the user's path may not exist there."""
    return f".rlrhpp-{save_flag}"


def train(options: argparse.Namespace, flags: list[str]) -> int:
    """Leaves in each run folder what `rlrhpp train` would, and returns the worst exit code."""
    runs = _plan(options, [*flags, f"--threads={options.threads}"])
    Path(options.out).mkdir(parents=True, exist_ok=True)
    jobs = Jobs[_Run](options.address)
    for run in runs:
        jobs.submit(run, run.next_slice(), options.threads)
    code = 0
    for run, outcome in jobs:
        advanced = run.save(outcome.files)
        if outcome.stopped:
            if not advanced:  # an iteration, or the final report, takes longer
                run = replace(run, seconds=2 * run.seconds)
            progress = outcome.last_line().partition(";")[0]
            print(f"{run.folder}: {progress}; going on", file=sys.stderr)
            jobs.submit(run, run.next_slice(), options.threads)
        elif outcome.code:
            print(f"rlrhpp-ray: {run.config}: {outcome.last_line()}", file=sys.stderr)
            code = max(code, outcome.code)
        else:
            print(f"{run.folder}\n{outcome.stdout}", file=sys.__stdout__, flush=True)
    return code


def _plan(options: argparse.Namespace, flags: list[str]) -> list[_Run]:
    if options.threads < 1 or not 0 < options.sync < 1e6:
        raise CommandError("--threads must be at least 1, and --sync from 0 to 1000000", 2)
    runs: dict[str, _Run] = {}
    for config in options.configs:
        folder = os.path.relpath(Path(options.out, Path(config).stem))
        if folder in runs:
            raise CommandError(f"{runs[folder].config} and {config} would share {folder}", 2)
        if read_folder(Path(), folder) and not options.resume:
            raise CommandError(f"{folder} is not empty: add --resume, or choose another --out", 2)
        init = options.init and portable(options.init)
        saves = _saves(options, config)
        runs[folder] = _Run(portable(config), folder, flags, init, options.sync, saves)
    _check_saves(list(runs.values()))
    return list(runs.values())


def _saves(options: argparse.Namespace, config: str) -> dict[str, str]:
    given = {name: getattr(options, name) for name in SAVE_FLAGS}
    stem = Path(config).stem
    return {name: path.replace("{config}", stem) for name, path in given.items() if path}


def _check_saves(runs: list[_Run]) -> None:
    """Refuses a file that cannot be written before the training, and not after it."""
    configs = {Path(run.config).resolve() for run in runs}
    folders = {Path(run.folder).resolve() for run in runs}  # these will be made
    taken: set[Path] = set()
    for name in (name for run in runs for name in run.saves.values()):
        path = Path(name).resolve()
        folder_comes = any(folder.is_relative_to(path.parent) for folder in folders)
        faults = {
            "it is a folder": path.is_dir() or path in folders,
            "it is not a regular file": path.exists() and not path.is_file(),
            "it is also an input": path in configs,
            "it would be written twice (for several configs, put {config} in it)": path in taken,
            "no such folder": not path.parent.is_dir() and not folder_comes,
            "permission denied": path.parent.is_dir() and not os.access(path.parent, os.W_OK),
        }
        for fault, found in faults.items():
            if found:
                raise CommandError(f"cannot write {name}: {fault}", 2)
        taken.add(path)
