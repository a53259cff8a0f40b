"""The key of a result: a hash of the engine's code and of the inputs that it read."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import calc_engine
from calc_engine.model.reads import KEYS
from calc_engine.model.snapshot import Snapshot, digest_of


def source_digest(folder: Path) -> str:
    sources = {}
    for parent, _, names in os.walk(folder):
        for path in (os.path.join(parent, name) for name in names if name.endswith(".py")):
            with open(path, "rb") as file:
                source = file.read().replace(b"\r\n", b"\n")
            sources[path.removeprefix(str(folder)).replace(os.sep, "/")] = hashlib.sha256(source).hexdigest()
    return digest_of(sources)


# Taken at import: the files may be replaced while this process goes on with the code that it has loaded.
_SOURCE = source_digest(Path(__file__).parent)


def engine_build() -> str:
    """The version, and a hash that any change to the engine's code changes too."""
    return f"{calc_engine.__version__}+{_SOURCE[:12]}"


def key_of(snapshot: Snapshot, read: Iterable[str] | None, more: Any = None) -> str:
    """`read` is None if it is not known, and then every key counts. `more` is whatever else the result was given."""
    sections = {key: snapshot.read_digest(key) for key in (KEYS if read is None else read)}
    return digest_of([engine_build(), sections, snapshot.file_digests, more])
