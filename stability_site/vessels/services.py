"""What pages, routes and tasks do with a vessel. The caller has checked the person's role: see `access`.

Data is plain, as in a vessel file, or already parsed. Bad input raises `InputError`, with the paths in the part that
was given relative to it. `version` is what `version_of` gave for the part when it was read: if the part has changed
since, `EditConflict` is raised. None skips that check.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import ProtectedError
from django.http import Http404

from calc_engine import model as inputs
from calc_engine.errors import InputError, Problem
from calc_engine.formats.vessel_file import read_vessel_upload
from calc_engine.model import Snapshot, mentions
from calc_engine.wording import first_few
from stability_site.core.errors import Conflict
from stability_site.vessels.editing import audit, mirroring, sections
from stability_site.vessels.editing.changes import EditConflict, change, check_version, faults
from stability_site.vessels.models import GeometryFile, Membership, Part, Role, StoredFile, Vessel
from stability_site.vessels.storage import files, rows
from stability_site.vessels.storage.files import Upload
from stability_site.vessels.storage.snapshots import snapshot_of

SCHEMAS: dict[str, Any] = {"spaces": inputs.Space, "openings": inputs.Opening, "conditions": inputs.Condition}
_OF_ONE_SHIP = ("imo_number", "yard_number", "inclinings", "simple_roll_test", "roll_test")
_PAIRS: dict[str, Any] = {"spaces": mirroring.space_pair, "openings": mirroring.opening_pair}


def refuse_unsound(snapshot: Snapshot, *, check: bool) -> None:
    for name in snapshot.vessel.file_names:
        if name not in snapshot.files:
            raise InputError(f"the file '{name}' is missing; put it in a zip together with the vessel file", "file")
    if check and (found := faults(snapshot)):
        raise InputError.of(found)


def create_vessel(user: User | None, snapshot: Snapshot, *, check: bool = True, summary: str = "") -> Vessel:
    """`user` becomes her designer. `check=False` skips the geometry, for inputs that are known to be sound."""
    refuse_unsound(snapshot, check=check)
    with transaction.atomic():
        vessel = _create(user, snapshot.vessel, summary or "Created the vessel")
        for name in snapshot.vessel.file_names:
            files.attach(vessel, name, Upload(snapshot.files[name]))
    return vessel


def document_among(uploads: Mapping[str, bytes]) -> str:
    documents = [name for name in uploads if name.lower().endswith((".yaml", ".yml", ".json", ".zip"))]
    if len(uploads) == 1:
        documents = list(uploads)
    if len(documents) != 1:
        raise InputError("send one vessel file (.yaml, .json or .zip), with the geometry files that it names", "file")
    return documents[0]


def read_uploads(uploads: Mapping[str, bytes]) -> tuple[Snapshot, str]:
    """A vessel file or a zip, with any geometry files that came beside it; and what the audit trail is to say."""
    name = document_among(uploads)
    return read_vessel_upload(uploads[name], name, uploads), f"Imported from {name}"


def import_vessel(user: User, uploads: Mapping[str, bytes], *, check: bool = True) -> Vessel:
    snapshot, summary = read_uploads(uploads)
    return create_vessel(user, snapshot, check=check, summary=summary)


def _create(user: User | None, source: inputs.Vessel, summary: str) -> Vessel:
    vessel = Vessel.objects.create(**rows.vessel_values(source))
    rows.write(vessel, None, source, {})
    if user is not None:
        Membership.objects.create(vessel=vessel, user=user, role=Role.DESIGNER)
    audit.record(vessel, user, "vessel.created", summary)
    return vessel


@transaction.atomic
def copy_vessel(vessel: Vessel, user: User, name: str) -> Vessel:
    """A sister: the same inputs, without what identifies or was measured on this one ship."""
    source = snapshot_of(vessel).vessel
    data = {key: value for key, value in source if key not in _OF_ONE_SHIP} | {"name": name}
    if source.lightship:
        data["lightship"] = source.lightship.model_copy(update={"source": "estimated"})
    sister = _create(user, inputs.parse_vessel(data), f"Copied from {vessel.name}")
    attached = list(vessel.files.all())
    for file in attached:
        file.pk, file.vessel = None, sister
    GeometryFile.objects.bulk_create(attached)
    sister.stored_files.add(*{digest for f in attached for digest in (f.stored_id, f.original_id) if digest})  # type: ignore[arg-type]
    return sister


@transaction.atomic
def delete_vessel(vessel: Vessel, user: User | None) -> None:
    digests = list(vessel.stored_files.values_list("pk", flat=True))
    audit.record(vessel, user, "vessel.deleted", "Deleted the vessel")
    try:
        vessel.delete()
    except ProtectedError:
        raise Conflict(f"{vessel.name} has issued booklets, which are never deleted, so she must stay.") from None
    StoredFile.objects.filter(pk__in=digests, vessels=None).only("pk").delete()


def part_of(row: Part, vessel: inputs.Vessel | None = None) -> Any:
    """The frozen space, opening or condition that `row` holds."""
    parts = getattr(vessel or snapshot_of(row.vessel).vessel, _key(row))
    for part in parts:
        if part.name == row.name:
            return part
    raise Http404("It has just been renamed or deleted.")


def _key(row: Part) -> str:
    return f"{row._meta.model_name}s"


def _unchanged(row: Part, vessel: inputs.Vessel, version: str | None) -> Any:
    try:
        part = part_of(row, vessel)
    except Http404:
        raise EditConflict from None
    check_version(part, version)
    return part


@contextmanager
def relative_to(subject: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        own = re.compile(rf"^{re.escape(subject)}(\.|$|(?=\[))")
        error.problems = [Problem(own.sub("", problem.field), problem.message) for problem in error.problems]
        raise


def new_parts(vessel: inputs.Vessel, key: str, data: Any, mirrored: bool) -> list[Any]:
    part = inputs.parse(SCHEMAS[key], data, vessel.frames)
    return _PAIRS[key](part, vessel) if mirrored else [part]


def add_part(
    vessel: Vessel, user: User | None, key: str, data: Any, *, mirrored: bool = False, accept_faults: bool = False
) -> list[Any]:
    """Add to `spaces`, `openings` or `conditions`. Returns the new row, followed by its twin if `mirrored`."""
    parts = new_parts(snapshot_of(vessel).vessel, key, data, mirrored)
    names = [part.name for part in parts]
    subject, noun = f"{key}[{names[0]}]", key.removesuffix("s")

    def edit(old: inputs.Vessel) -> dict[str, Any]:
        _refuse_taken(old, key, names)
        return {key: (*getattr(old, key), *parts)}

    summary = f"Added {key if mirrored else noun} {' and '.join(names)}"
    with relative_to(subject):
        change(
            vessel, user, edit, action=f"{noun}.added", summary=summary, subject=subject, accept_faults=accept_faults
        )
    return list(getattr(vessel, key).filter(name__in=names))


def _refuse_taken(vessel: inputs.Vessel, key: str, names: Sequence[str]) -> None:
    for part in getattr(vessel, key):
        if part.name in names:
            raise InputError(f"the name '{part.name}' is already used", "name")


def save_part(row: Part, user: User | None, data: Any, *, version: str | None, accept_faults: bool = False) -> Any:
    """Replace a space, opening or condition, and return it as stored. A new name is followed through."""
    vessel, key, noun = row.vessel, _key(row), row._meta.model_name
    part = inputs.parse(SCHEMAS[key], data, snapshot_of(vessel).vessel.frames)
    renames = {(key, row.name): part.name} if part.name != row.name else {}

    def edit(old: inputs.Vessel) -> dict[str, Any]:
        before = _unchanged(row, old, version)
        parts = tuple(part if other is before else other for other in getattr(old, key))
        if not renames:
            return {key: parts}
        _refuse_taken(old, key, [part.name])
        return mentions.renamed(inputs.dump(old.model_copy(update={key: parts})), key, row.name, part.name)

    subject = f"{key}[{part.name}]"
    with relative_to(subject):
        change(
            vessel,
            user,
            edit,
            action=f"{noun}.changed",
            summary=f"Changed {noun} {part.name}",
            subject=subject,
            renames=renames,
            accept_faults=accept_faults,
        )
    row.refresh_from_db()
    return part_of(row)


def delete_part(row: Part, user: User | None, *, version: str | None = None) -> None:
    """Raises `Conflict`, saying where, if it is still in use."""
    key, noun = _key(row), row._meta.model_name

    def edit(old: inputs.Vessel) -> dict[str, Any]:
        part = _unchanged(row, old, version)
        rest = {key: tuple(other for other in getattr(old, key) if other is not part)}
        if used := list(mentions.uses(inputs.dump(old.model_copy(update=rest)), key, row.name)):
            places = list(dict.fromkeys(sections.place_in_words(path) for path in used))
            raise Conflict(f"{row.name} cannot be deleted while it is used in: {first_few(places, 12, '; ')}.")
        return rest

    change(row.vessel, user, edit, action=f"{noun}.deleted", summary=f"Deleted {noun} {row.name}", accept_faults=True)


def merge_parts(vessel: Vessel, user: User | None, key: str, entries: Sequence[Any], *, summary: str = "") -> None:
    """Add many entries to any named list, all or none. One whose name exists replaces it. Paths are the vessel's."""
    parts = sections.parse_section(snapshot_of(vessel).vessel, key, list(entries))
    for name, count in Counter(part.name for part in parts).items():
        if count > 1:
            raise InputError(f"the name '{name}' is used {count} times", f"{key}[{name}].name")

    def edit(old: inputs.Vessel) -> dict[str, Any]:
        given = {part.name: part for part in parts}
        return {key: tuple(({part.name: part for part in getattr(old, key)} | given).values())}

    summary = summary or f"Imported {len(parts)} {key.replace('_', ' ')}"
    change(vessel, user, edit, action=f"{key}.imported", summary=summary, subject=key)


def save_section(
    vessel: Vessel,
    user: User | None,
    key: str,
    value: Any,
    *,
    version: str | None = None,
    summary: str = "",
    accept_faults: bool = False,
) -> None:
    """Replace `particulars` or a section such as `hull` or `lightship`. None restores its default."""

    def edit(old: inputs.Vessel) -> dict[str, Any]:
        check_version(sections.value_of(old, key), version)
        parsed = sections.parse_section(old, key, value)
        return dict(parsed) if key == sections.PARTICULARS else {key: parsed}

    with relative_to(key):
        change(
            vessel,
            user,
            edit,
            action=f"{key}.changed",
            summary=summary or f"Changed {sections.title_of(key).lower()}",
            subject=key,
            accept_faults=accept_faults,
        )


def attach_file(vessel: Vessel, user: User | None, name: str, upload: Upload, *, accept_faults: bool = False) -> None:
    """Store a file that a shape can then name, or replace the one of that name."""
    change(
        vessel,
        user,
        lambda old: {},
        action="file.attached",
        summary=f"Uploaded {name}",
        subject="hull" if (hull := snapshot_of(vessel).vessel.hull) and hull.file == name else "",
        uploads={name: upload},
        accept_faults=accept_faults,
    )


@transaction.atomic
def detach_file(file: GeometryFile, user: User | None) -> None:
    """Forget a file that no shape names."""
    vessel = Vessel.objects.select_for_update(no_key=True).get(pk=file.vessel_id)
    if file.name in snapshot_of(vessel).vessel.file_names:
        raise Conflict(f"{file.name} cannot be deleted while a shape is made from it.")
    file.delete()
    vessel.count_change()
    audit.record(vessel, user, "file.deleted", f"Deleted {file.name}")
