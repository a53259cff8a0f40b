"""The key of a result: a hash of the engine's code and of the inputs that it read."""

import hashlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import calc_engine
from calc_engine.model.reads import KEYS
from calc_engine.model.snapshot import Snapshot, digest_of


def source_digest(folder: Path) -> str:
    sources = {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in folder.rglob("*.py")}
    return hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()


# Taken at import: the files may be replaced while this process goes on with the code that it has loaded.
_SOURCE = source_digest(Path(__file__).parent)


def engine_build() -> str:
    """The version, and a hash that any change to the engine's code changes too."""
    return f"{calc_engine.__version__}+{_SOURCE[:12]}"


def key_of(snapshot: Snapshot, read: Iterable[str] | None, more: Any = None) -> str:
    """`read` is None if it is not known, and then every key counts. `more` is whatever else the result was given."""
    sections = {key: snapshot.read_digest(key) for key in (KEYS if read is None else read)}
    return digest_of([engine_build(), sections, snapshot.file_digests, more])
