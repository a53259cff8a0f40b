"""The files that a booklet keeps. They are plain JSON, PDF and zip, so that any later version can read them."""

import json
from functools import lru_cache
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from calc_engine.formats.vessel_file import read_vessel_upload
from calc_engine.model import Snapshot, dump, parse_vessel
from stability_site.booklets.models import Booklet, FileKind, FrozenFile
from stability_site.core.downloads import download
from stability_site.vessels.storage.files import StoredFiles, sha256

_TYPES = {
    FileKind.PDF: (".pdf", "application/pdf"),
    FileKind.DRAFT_PDF: (" draft.pdf", "application/pdf"),
    FileKind.VESSEL: (".zip", "application/zip"),
    FileKind.INPUTS: (" inputs.json", "application/json"),
    FileKind.RESULTS: (" results.json", "application/json"),
}


def as_text(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"))


def inputs_text(snapshot: Snapshot) -> str:
    return as_text({"vessel": dump(snapshot.vessel), "files": snapshot.file_digests})


@lru_cache(maxsize=4)
def snapshot_from(text: str) -> Snapshot:
    inputs = json.loads(text)
    return Snapshot(parse_vessel(inputs["vessel"]), StoredFiles(inputs["files"]), inputs["files"])


@lru_cache(maxsize=1)
def snapshot_in_zip(digest: str) -> Snapshot:
    """From the very file that a reviewer downloads."""
    content = FrozenFile.objects.filter(sha256=digest).values_list("content", flat=True)[0]
    return read_vessel_upload(bytes(content), "vessel.zip", {})


def keep(booklet: Booklet, kind: FileKind, content: bytes) -> None:
    FrozenFile.objects.create(booklet=booklet, kind=kind, sha256=sha256(content), size=len(content), content=content)


def data_of(booklet: Booklet, kind: FileKind) -> Any:
    return json.loads(booklet.content(kind))


def offered_files(booklet: Booklet) -> list[FrozenFile]:
    """Without their contents. Once it is issued, the draft's PDF is only kept."""
    files = {file.kind: file for file in booklet.files.defer("content")}
    return [files[kind] for kind in FileKind if kind in files and not (kind == "draft_pdf" and booklet.is_issued)]


def damaged_files(booklet: Booklet) -> list[str]:
    return [file.kind for file in booklet.files.iterator(1) if sha256(bytes(file.content)) != file.sha256]


def file_name(vessel_name: str, revision: str, kind: FileKind) -> str:
    return f"{vessel_name[:80]} stability booklet rev {revision}{_TYPES[kind][0]}"


def file_response(booklet: Booklet, kind: FileKind, *, inline: bool = False) -> HttpResponse:
    """The PDF of a booklet that has not been issued is its draft."""
    kind = FileKind.DRAFT_PDF if kind == FileKind.PDF and not booklet.is_issued else kind
    file = get_object_or_404(booklet.files, kind=kind)
    name = file_name(booklet.vessel_name, booklet.revision, kind)
    return download(bytes(file.content), name, _TYPES[kind][1], inline=inline)
