"""Trains configs side by side, or one at a time with workers on many nodes.

Side by side, a run goes in slices. Each ends by sending the run folder to the driver,
and the next resumes from that on any node, so a lost node costs one slice at most.
"""

import argparse
import contextlib
import os
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from rlrhpp.ray._cluster import Jobs, join
from rlrhpp.ray._files import Files, named_files, portable, read_folder, write_files
from rlrhpp.ray._job import CommandError, Job, flag
from rlrhpp.ray._relay import run_trainer
from rlrhpp.ray._workers import Workers

_CHECKPOINT, _CONFIG = "last.ckpt", "config.yaml"
_MOST_WORKERS = 4096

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

    def has_begun(self) -> bool:
        return Path(self.folder, _CHECKPOINT).is_file()

    def arguments(self, saves: dict[str, str]) -> list[str]:
        """Returns those of `rlrhpp` that start the run, or go on with it."""
        if self.has_begun():
            start = [f"--resume={self.folder}"]
        else:
            start = [f"--config={self.config}", *flag("init", self.init), f"--out={self.folder}"]
        return ["train", *start, *self.flags, *(f"--{name}={path}" for name, path in saves.items())]

    def inputs(self) -> Files:
        """Returns the files that the run's settings name."""
        if self.has_begun():
            return named_files([*self.flags, os.path.join(self.folder, _CONFIG)])
        return named_files([*self.flags, self.config, *flag("init", self.init)])

    def next_slice(self) -> Job:
        files = self.inputs()
        if self.has_begun():
            files |= read_folder(Path(), self.folder)
        saves = {name: _on_node(name) for name in self.saves}
        return Job(self.arguments(saves), files, self.folder, self.seconds, tuple(saves.values()))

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
    if options.workers is None:
        return _side_by_side(runs, options)
    return _one_at_a_time(runs, options)


def _one_at_a_time(runs: list[_Run], options: argparse.Namespace) -> int:
    cores = min(options.threads, join(options.address))
    code = 0
    for run in runs:
        arguments = [*run.arguments(run.saves), f"--workers={options.workers}"]
        program = Job(["worker"], run.inputs())
        with contextlib.closing(Workers(program, options.workers, cores)) as workers:
            code = max(code, run_trainer(arguments, workers))
        if workers.traffic.requests:
            print(f"{run.folder}: {workers.traffic}", file=sys.stderr)
    return code


def _side_by_side(runs: list[_Run], options: argparse.Namespace) -> int:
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
    if options.workers is not None and not 1 <= options.workers <= _MOST_WORKERS:
        raise CommandError(f"--workers must be from 1 to {_MOST_WORKERS}", 2)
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
