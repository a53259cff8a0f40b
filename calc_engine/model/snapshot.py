"""A vessel with its geometry files, frozen and named by a hash."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pydantic_core import to_jsonable_python

from calc_engine.model.parsing import dump
from calc_engine.model.reads import is_question, value_of
from calc_engine.model.vessel import Vessel


def digest_of(data: Any) -> str:
    """SHA-256 of plain data, whatever the order of its keys."""
    return hashlib.sha256(json.dumps(data, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


@dataclass(frozen=True, eq=False)
class Snapshot:
    """`files` is keyed by the names the vessel uses, and may fetch each one only when it is asked for.

    A store that already knows its files' SHA-256 passes them as `known_digests`, so that a ship whose geometry
    is cached needs none of their bytes.
    """

    vessel: Vessel
    files: Mapping[str, bytes] = field(default_factory=dict)
    known_digests: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def file_digests(self) -> dict[str, str]:
        return {
            name: self.known_digests.get(name) or hashlib.sha256(self.files[name]).hexdigest()
            for name in self.vessel.file_names
            if name in self.known_digests or name in self.files
        }

    @cached_property
    def digest(self) -> str:
        return digest_of([dump(self.vessel), self.file_digests])

    @cached_property
    def section_digests(self) -> dict[str, str]:
        """By top-level key. One that is at its default has none."""
        return {key: digest_of(value) for key, value in dump(self.vessel).items()}

    def read_digest(self, read: str) -> str | None:
        """Of a key, or of the answer to a narrower question."""
        if not is_question(read):
            return self.section_digests.get(read)
        if read not in self._answer_digests:
            self._answer_digests[read] = digest_of(to_jsonable_python(value_of(self.vessel, read)))
        return self._answer_digests[read]

    @cached_property
    def _answer_digests(self) -> dict[str, str]:
        return {}
