"""Geometry files in the database."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from stability_site.vessels.models import GeometryFile, StoredFile, Vessel


@dataclass(frozen=True)
class Upload:
    """A file for a vessel, with what it was made from when an import has converted or repaired it."""

    content: bytes
    original: bytes | None = None
    original_name: str = ""
    report: Mapping[str, Any] = field(default_factory=dict)


class StoredFiles(Mapping[str, bytes]):
    """Files by name, each fetched only when it is asked for."""

    def __init__(self, digests: Mapping[str, str]) -> None:
        self.digests = dict(digests)

    def __getitem__(self, name: str) -> bytes:
        return bytes(StoredFile.objects.values_list("content", flat=True).get(pk=self.digests[name]))

    def __contains__(self, name: object) -> bool:
        return name in self.digests

    def __iter__(self) -> Iterator[str]:
        return iter(self.digests)

    def __len__(self) -> int:
        return len(self.digests)


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def store(vessel: Vessel, content: bytes) -> str:
    """Keep `content` for as long as `vessel` exists, and return its digest."""
    digest = sha256(content)
    if not StoredFile.objects.filter(pk=digest).exists():
        StoredFile.objects.bulk_create([StoredFile(digest, len(content), content)], ignore_conflicts=True)
    vessel.stored_files.add(digest)  # type: ignore[arg-type]
    return digest


def attach(vessel: Vessel, name: str, upload: Upload) -> None:
    values = {
        "stored_id": store(vessel, upload.content),
        "original_id": None if upload.original is None else store(vessel, upload.original),
        "original_name": upload.original_name[:255],
        "report": dict(upload.report),
    }
    GeometryFile.objects.update_or_create(vessel=vessel, name=name, defaults=values)
