"""The command line of `rlrhpp-ray`."""

import argparse
import contextlib
import os
import sys
from importlib.util import find_spec

from rlrhpp.ray._eval import evaluate
from rlrhpp.ray._job import CommandError
from rlrhpp.ray._train import SAVE_FLAGS, train


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("rlrhpp-ray", description="Run rlrhpp on a Ray cluster.")
    commands = parser.add_subparsers(dest="command", required=True)

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        epilog = f"Every other flag goes to `rlrhpp {name}`."
        command = commands.add_parser(name, help=summary, epilog=epilog, allow_abbrev=False)
        command.add_argument(
            "--address",
            default=os.environ.get("RAY_ADDRESS"),
            help="the cluster, or auto (default: RAY_ADDRESS, or else a local Ray on loopback)",
        )
        return command

    sweep = add("eval", "spread the runs of a sweep")
    sweep.add_argument("--config", help="a preset or a YAML file")
    sweep.add_argument("--out", help="save the results in this folder, and resume from it")
    sweep.add_argument("--merge", action="append", default=[], help="take over these results")
    sweep.add_argument("--json", action="store_true", help="print an object for each run")

    training = add("train", "train configs side by side, or one across the nodes")
    training.add_argument("configs", nargs="+", help="presets or YAML files, before other flags")
    training.add_argument("--out", default="runs", help="holds a run folder for each config")
    training.add_argument("--resume", action="store_true", help="go on with the runs in it")
    training.add_argument("--init", help="start from a shipped policy or a checkpoint file")
    for name, content in SAVE_FLAGS.items():
        summary = f"at the end, also write {content} here; {{config}} stands for the config's name"
        training.add_argument(f"--{name}", dest=name, metavar="FILE", help=summary)
    training.add_argument(
        "--threads", type=int, default=1, help="of each run, or of each worker (default: 1)"
    )
    where = training.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="spread each run in turn over so many workers")
    where.add_argument(
        "--sync", type=float, default=600, help="seconds between copies of a run (default: 600)"
    )
    return parser


def main() -> int:
    """Returns the exit code: 2 for bad input, 1 for any other failure."""
    options, flags = _parser().parse_known_args()
    try:
        if not find_spec("ray"):
            raise CommandError("Ray is missing: install rlrhpp with the extra [ray]", 1)
        with contextlib.redirect_stdout(sys.stderr):  # Ray prints its warnings
            command = evaluate if options.command == "eval" else train
            return command(options, flags)
    except CommandError as error:
        failure = error
    except OSError as error:
        failure = CommandError(str(error), 1)
    except KeyboardInterrupt:
        failure = CommandError("interrupted", 1)
    print("rlrhpp-ray:", failure.message, file=sys.stderr)
    return failure.code


if __name__ == "__main__":
    sys.exit(main())
