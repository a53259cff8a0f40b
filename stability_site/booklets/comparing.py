"""Two revisions side by side, and which revision a PDF is."""

import hashlib
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile

from calc_engine.errors import InputError
from calc_engine.review.effects import Effects, effects
from stability_site.booklets import kept_files
from stability_site.booklets.access import visible_booklets
from stability_site.booklets.models import Booklet, FileKind, FrozenFile
from stability_site.vessels.editing import audit, sections


@dataclass(frozen=True)
class InputChange:
    """`field` is the path in the vessel file, and `place` says it in words. None stands for absent, or the default."""

    field: str
    place: str
    before: Any
    after: Any


@dataclass(frozen=True)
class Comparison:
    engine_before: str
    engine_after: str
    inputs: list[InputChange]
    effects: Effects


def _input_changes(before: dict[str, Any], after: dict[str, Any]) -> list[InputChange]:
    changes = [
        InputChange(change["field"], sections.place_in_words(change["field"]), change["before"], change["after"])
        for change in audit.differences(before["vessel"], after["vessel"])
    ]
    for name in before["files"] | after["files"]:
        old, new = before["files"].get(name), after["files"].get(name)
        if old != new:
            changes.append(InputChange(f"files[{name}]", f"Geometry › {name} › SHA-256", old, new))
    return changes


def compare(before: Booklet, after: Booklet) -> Comparison:
    inputs = [kept_files.data_of(booklet, FileKind.INPUTS) for booklet in (before, after)]
    results = [kept_files.data_of(booklet, FileKind.RESULTS) for booklet in (before, after)]
    return Comparison(before.engine_version, after.engine_version, _input_changes(*inputs), effects(*results))


@dataclass(frozen=True)
class Identity:
    """`booklet` is None alike for a file that was never issued and for one of a vessel that is closed to the asker."""

    sha256: str
    booklet: Booklet | None


def identify(user: User, upload: UploadedFile | None) -> Identity:
    if upload is None:
        raise InputError("choose the PDF", "file")
    digest = hashlib.file_digest(upload.open(), "sha256")
    issued = FrozenFile.objects.filter(kind=FileKind.PDF, sha256=digest.hexdigest()).values("booklet")
    return Identity(digest.hexdigest(), visible_booklets(user).filter(pk__in=issued).first())
