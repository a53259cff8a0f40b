"""The one way in which a vessel changes: checked as a whole, written at once, and audited."""

import re
from collections import ChainMap
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

from django.contrib.auth.models import User
from django.db import transaction
from pydantic_core import to_jsonable_python
from rest_framework.exceptions import APIException

from calc_engine import model as inputs
from calc_engine.calculate import check_inputs
from calc_engine.errors import InputError, Problem
from calc_engine.model import Snapshot
from calc_engine.model.snapshot import digest_of
from stability_site.vessels.building import building
from stability_site.vessels.editing import audit
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage import files, rows, snapshots
from stability_site.vessels.storage.files import Upload

Edit = Callable[[inputs.Vessel], Mapping[str, Any]]
"""From the vessel as it is now to the top-level keys that change, as plain data or as parsed parts."""

_faults: WeakKeyDictionary[Snapshot, list[Problem]] = WeakKeyDictionary()


class EditConflict(APIException):
    """The part has changed since the version that the edit started from."""

    status_code = 412
    default_code = "precondition_failed"
    default_detail = "Someone else has changed this since you read it."


class BreaksOtherParts(InputError):
    """The edit is sound in itself but leaves a fault elsewhere. It can be repeated with `accept_faults`."""


def version_of(part: Any) -> str:
    """Names the content of a part or a section, so edits of different parts never get in each other's way."""
    return digest_of(to_jsonable_python(part))[:20]


def check_version(part: Any, version: str | None) -> None:
    if version is not None and version != version_of(part):
        raise EditConflict


def faults(snapshot: Snapshot) -> list[Problem]:
    """What would stop a calculation: overlaps, empty spaces, overfilled tanks, a ship too heavy to float."""
    if snapshot not in _faults:
        _faults[snapshot] = _find_faults(snapshot)
    return _faults[snapshot]


def _find_faults(snapshot: Snapshot) -> list[Problem]:
    try:
        building(check_inputs, snapshot)
    except InputError as error:
        return error.problems
    return []


def change(
    vessel: Vessel,
    user: User | None,
    edit: Edit,
    *,
    action: str,
    summary: str,
    subject: str = "",
    uploads: Mapping[str, Upload] | None = None,
    renames: rows.Renames | None = None,
    accept_faults: bool = False,
) -> None:
    """Apply `edit`, which may be called twice, and bring `vessel` up to date.

    `subject` is the path of what is edited, such as `spaces[Fore peak]`. A new fault there is always refused.
    """
    uploads = uploads or {}

    def prepare(old: Snapshot) -> Snapshot:
        new = _edited(old, edit, uploads)
        _refuse_new_faults(old, new, subject, renames or {}, accept_faults)
        return new

    # Cutting solids can take seconds, so it is done before the lock, and again only if someone else got in first.
    state, old = snapshots.current(vessel.pk)
    new = prepare(old)
    with transaction.atomic():
        row = Vessel.objects.select_for_update(no_key=True).filter(pk=vessel.pk).first()
        if row is None or row.state != state:
            old = snapshots.snapshot_of(vessel)
            new = prepare(old)
        if row is not None and (uploads or new.vessel != old.vessel):
            _write(row, old.vessel, new.vessel, uploads, renames or {})
            audit.record(row, user, action, summary, _differences(old, new, renames or {}))
    vessel.refresh_from_db()


def _edited(old: Snapshot, edit: Edit, uploads: Mapping[str, Upload]) -> Snapshot:
    vessel = inputs.parse_vessel({**dict(old.vessel), **edit(old.vessel)})
    digests = {**old.known_digests, **{name: files.sha256(upload.content) for name, upload in uploads.items()}}
    for name in vessel.file_names:
        if name not in digests:
            raise InputError(f"this vessel has no file named '{name}'; upload it first", "file")
    contents: Any = {name: upload.content for name, upload in uploads.items()}
    return Snapshot(vessel, ChainMap(contents, old.files), digests)  # type: ignore[arg-type]


def _refuse_new_faults(old: Snapshot, new: Snapshot, subject: str, renames: rows.Renames, accept_faults: bool) -> None:
    if not faults(_narrowed(old, new)):
        return
    known = {_identity(problem, renames) for problem in faults(old)}
    fresh = [problem for problem in faults(new) if _identity(problem, {}) not in known]
    if any(_concerns(problem, subject) for problem in fresh):
        raise InputError.of(fresh)
    # Mending one fault can bring others to light, and they must not stand in its way.
    if fresh and not known and not accept_faults:
        raise BreaksOtherParts.of(fresh)


def _identity(problem: Problem, renames: rows.Renames) -> str:
    """A fault that has only changed its size or its name, such as an overlap that is now smaller, is not new."""
    text = " ".join([problem.field, *re.findall("'.*?'", problem.message)])
    for (_, old), new in renames.items():
        for pattern in ("[{}]", "'{}'"):
            text = text.replace(pattern.format(old), pattern.format(new))
    return text


def _narrowed(old: Snapshot, new: Snapshot) -> Snapshot:
    """When only conditions have changed, the others need not be checked again."""
    others = (key for key in inputs.Vessel.model_fields if key != "conditions")
    if old.known_digests != new.known_digests or any(getattr(old.vessel, k) != getattr(new.vessel, k) for k in others):
        return new
    before = {condition.name: condition for condition in old.vessel.conditions}
    changed = tuple(condition for condition in new.vessel.conditions if before.get(condition.name) != condition)
    return replace(new, vessel=new.vessel.model_copy(update={"conditions": changed}))


def _concerns(problem: Problem, subject: str) -> bool:
    if not subject:
        return False
    listed, _, name = subject.removesuffix("]").partition("[")
    # An overlap is reported at one of the two spaces, and names the other.
    names_it = bool(name) and problem.field.startswith(listed) and f"'{name}'" in problem.message
    return names_it or problem.field == subject or problem.field.startswith((f"{subject}.", f"{subject}["))


def _write(
    row: Vessel, old: inputs.Vessel, new: inputs.Vessel, uploads: Mapping[str, Upload], renames: rows.Renames
) -> None:
    for column, value in rows.vessel_values(new).items():
        setattr(row, column, value)
    row.count_change()
    rows.write(row, old, new, renames)
    for name, upload in uploads.items():
        files.attach(row, name, upload)
    row.files.filter(name__in=set(old.file_names) - set(new.file_names)).delete()


def _differences(old: Snapshot, new: Snapshot, renames: rows.Renames) -> list[audit.Change]:
    keys = {key for key in inputs.Vessel.model_fields if getattr(old.vessel, key) != getattr(new.vessel, key)}
    before, after = (s.vessel.model_dump(mode="json", exclude_defaults=True, include=keys) for s in (old, new))
    found = []
    for (key, old_name), new_name in renames.items():
        found.append({"field": f"{key}[{new_name}].name", "before": old_name, "after": new_name})
        before[key] = [row | {"name": new_name} if row["name"] == old_name else row for row in before[key]]
    return [*found, *audit.differences(before, after), *audit.differences(old.file_digests, new.file_digests, "files")]
