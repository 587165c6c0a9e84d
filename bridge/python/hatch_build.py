"""Builds the Go program into the wheel. GOOS and GOARCH choose another platform."""

import os
import shutil
import subprocess
import tempfile
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The program is static, so one Linux wheel serves every C library.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux2014_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux2014_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


class GoBuildHook(BuildHookInterface[Any]):
    """Adds `rlrhpp` to the scripts, which an installer puts on the PATH."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Compiles the program and tags the wheel for its platform."""
        if not shutil.which("go"):
            raise SystemExit("Building rlrhpp needs Go on the PATH. A built wheel needs none.")
        system, machine, suffix = self._go("env", "GOOS", "GOARCH", "GOEXE").splitlines()
        self._folder = tempfile.TemporaryDirectory()
        program = os.path.join(self._folder.name, "rlrhpp" + suffix)
        self._go("build", "-trimpath", "-ldflags=-s -w", "-o", program, "./cmd/rlrhpp")

        build_data["shared_scripts"][program] = os.path.basename(program)
        build_data["pure_python"] = False
        if tag := PLATFORM_TAGS.get((system, machine)):
            build_data["tag"] = f"py3-none-{tag}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """Removes the compiled program, which is now in the wheel."""
        self._folder.cleanup()

    def _go(self, *arguments: str) -> str:
        environment = {**os.environ, "CGO_ENABLED": "0"}
        command = ["go", *arguments]
        return subprocess.check_output(command, cwd=self.root, env=environment, text=True)
