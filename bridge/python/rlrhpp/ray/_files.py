"""The files that travel between the driver and the nodes, by their relative paths."""

import contextlib
import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

Files = dict[str, bytes]


def portable(name: str) -> str:
    """Returns a file's path relative to the working folder, so that it travels. A preset stays."""
    return os.path.relpath(name) if os.path.isabs(name) and os.path.isfile(name) else name


def named_files(arguments: Iterable[str]) -> Files:
    """Returns the files that arguments name by a relative path, and those that these name in turn.

    An absolute path is left to mean the same on every node.
    """
    files: Files = {}
    texts = [text.partition("=")[2] if text.startswith("--") else text for text in arguments]
    while texts:
        for name in _possible_names(texts.pop()):
            if name not in files and not os.path.isabs(name) and os.path.isfile(name):
                files[name] = Path(name).read_bytes()
                texts += _names_within(name, files[name])
    return files


def _possible_names(text: str) -> Iterator[str]:
    """Yields the names of the files that a text may mean, as a whole or as a comma list."""
    for item in {text, *map(str.strip, text.split(","))}:
        yield item
        yield item.rpartition(":")[0]  # FILE:NAME picks one map of several


def _names_within(name: str, content: bytes) -> Iterator[str]:
    """Yields each text in a config or a problem. A problem's paths start from its own folder."""
    import yaml  # comes with Ray

    if b'"fingerprint"' in content[:200]:  # a guide, which is long and names nothing that is read
        return
    if not name.lower().endswith((".map", ".grid", ".scen", ".ckpt", ".agents", ".tasks")):
        with contextlib.suppress(yaml.YAMLError):
            for token in yaml.scan(_decode(content).replace("\t", " ")):
                if isinstance(token, yaml.ScalarToken):
                    yield token.value
                    yield os.path.normpath(Path(name).parent / token.value.replace("\\", "/"))


def _decode(content: bytes) -> str:
    """Returns a file's text, in any of the encodings that the Go program reads."""
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def read_folder(base: Path, folder: str) -> Files:
    """Returns the files of a folder, hidden ones aside."""
    paths = (path for path in (base / folder).glob("[!.]*") if path.is_file())
    return {os.path.join(folder, path.name): path.read_bytes() for path in paths}


def write_files(base: Path, files: Files) -> None:
    """Replaces each file in one step, so that a crash leaves the old one or the new."""
    for name, content in files.items():
        path = base / name
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary = path.with_name(f".{path.name}.{os.getpid()}")
        with temporary.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
