"""Importing a geometry file: upload, preview as a job, confirm. The caller has checked the person's role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from calc_engine import model as inputs
from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.archives import Archive
from calc_engine.formats.hulls.ply import read_ply, write_solid
from calc_engine.formats.solids import WETTED_ONLY
from calc_engine.formats.vessel_tables import without_shape
from calc_engine.geometry.repair.report import Report
from calc_engine.model.base import clean_name
from stability_site.core.errors import Conflict
from stability_site.imports.models import Content, GeometryImport, Target
from stability_site.imports.previews import PLACEMENT_KEYS, make_preview
from stability_site.jobs import services as jobs
from stability_site.jobs.handlers import Outcome, Run, handler
from stability_site.jobs.models import Job
from stability_site.vessels.editing import changes
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.files import Upload
from stability_site.vessels.storage.snapshots import snapshot_of

KIND = "geometry_import"
_REPORTED = ("format", "placement", "bounds", "volume", "triangles", "changes", "warnings", "wetted_only")


@transaction.atomic
def upload(vessel: Vessel, user: User, name: str, data: bytes, target: str, placement: Any = None) -> GeometryImport:
    ceilings.check_size(len(data), ceilings.LARGEST_FILE)
    name = " ".join("".join(filter(str.isprintable, name)).split())[-255:]
    draft = GeometryImport.objects.create(vessel=vessel, target=target, name=name)
    draft.contents.create(role=Content.Role.ORIGINAL, data=data)
    start_preview(draft, user, {} if placement is None else placement)
    return draft


@transaction.atomic
def start_preview(draft: GeometryImport, user: User, placement: Any) -> Job:
    """What `placement` leaves out is proposed from the file."""
    if not isinstance(placement, Mapping) or set(placement) - set(PLACEMENT_KEYS):
        raise InputError(f"a placement is a set of keys and values, from {', '.join(PLACEMENT_KEYS)}", "placement")
    bow, up = str(placement.get("bow", "")), str(placement.get("up", ""))
    free = {"bow": "y" if "x" in up else "x", "up": "y" if "z" in bow else "z"}
    checked = inputs.parse(inputs.Shape, {**free, **placement, "file": "file"}).model_dump(mode="json")
    if draft.job:
        jobs.cancel(draft.job)
    payload = {"import": draft.pk, "placement": {key: checked[key] for key in placement if checked[key] is not None}}
    title, page_url = f"Reading {draft.name}", draft.get_absolute_url()
    draft.job = jobs.submit(KIND, user=user, vessel=draft.vessel, payload=payload, title=title, page_url=page_url)
    draft.preview = None
    draft.save()
    return draft.job


@handler(KIND, title="Geometry import", queue="long")
def preview_job(run: Run) -> Outcome:
    draft = GeometryImport.objects.filter(pk=run.payload["import"]).first()
    if draft is None:
        raise InputError("the import has been discarded")
    sources = draft.contents.filter(role__in=(Content.Role.ORIGINAL, Content.Role.TESSELLATION))
    stored = {role: bytes(data) for role, data in sources.values_list("role", "data")}
    is_hull = draft.target == Target.HULL
    preview = make_preview(
        draft.name, stored, snapshot_of(draft.vessel), is_hull, run.payload["placement"], run.progress
    )

    def save() -> None:
        if GeometryImport.objects.filter(pk=draft.pk, job=run.job).update(preview=preview.found):
            draft.contents.exclude(role__in=stored).only("pk").delete()
            for role, data in preview.contents.items():
                draft.contents.create(role=role, data=data)

    state = "refused" if preview.found["problems"] else "ready"
    return Outcome({"import": draft.pk, "state": state, "preview": preview.found}, save=save)


def content(draft: GeometryImport, role: str) -> bytes | None:
    data = draft.contents.filter(role=role).values_list("data", flat=True).first()
    return None if data is None else bytes(data)


@transaction.atomic
def discard(draft: GeometryImport) -> None:
    if draft.job:
        jobs.cancel(draft.job)
    draft.contents.only("pk").delete()
    draft.delete()


def confirm(
    draft: GeometryImport,
    user: User,
    *,
    details: Mapping[str, Any] | None = None,
    tanks: Sequence[str] = (),
    points: Mapping[str, str] | None = None,
    reaches_deck: bool = False,
) -> str:
    """Give the vessel the solid that was previewed, and return the name of its file.

    `details` are the space's or appendage's own keys; one whose name exists keeps the others. `tanks` and `points`
    (each with its kind of opening) choose among those of a GHS file. `reaches_deck` overrules `wetted_only`.
    """
    preview, solid = draft.preview, content(draft, Content.Role.SOLID)
    if preview is None or solid is None or draft.state != "ready":
        raise Conflict(f"This import cannot be confirmed: its state is {draft.state}.")
    report = {key: preview[key] for key in _REPORTED} | {"target": draft.target}
    if reaches_deck and preview["wetted_only"]:
        solid, overruled = _reaching_the_deck(solid)
        report |= asdict(overruled)
    taken = _names_taken(snapshot_of(draft.vessel), draft.target)
    file = _free_name(re.sub(r"(?i)(\.\w{2,4})?(\.gz)?$", "", draft.name), taken)
    uploads = {file: Upload(solid, content(draft, Content.Role.ORIGINAL), draft.name, report)}
    new: dict[str, list[dict[str, Any]]] = {"spaces": [], "appendages": [], "openings": []}
    subject = "hull"
    if draft.target != Target.HULL:
        name = (details or {}).get("name")
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError("is required", "name")
        new[f"{draft.target}s"].append({**(details or {}), "name": clean_name(name), "file": file, "units": "m"})
        subject = f"{draft.target}s[{clean_name(name)}]"
    for number, tank in _chosen(preview["tanks"], tanks, "tanks"):
        own = _free_name(tank["name"], {*taken, *uploads})
        stored = Archive(content(draft, Content.Role.TANKS) or b"")[str(number)]
        uploads[own] = Upload(stored, None, draft.name, {"format": "GF", "volume": tank["volume"], **tank["report"]})
        new["spaces"].append({"name": tank["name"], "file": own, "units": "m", "tank": tank["tank"]})
    for _, point in _chosen(preview["points"], list(points or {}), "points"):
        new["openings"].append(point | {"kind": (points or {})[point["name"]]})

    def edit(old: inputs.Vessel) -> dict[str, Any]:
        lists = {key: _merged(getattr(old, key), entries) for key, entries in new.items() if entries}
        return lists | ({"hull": {"file": file, "units": "m"}} if draft.target == Target.HULL else {})

    changes.change(
        draft.vessel,
        user,
        edit,
        action=f"{draft.target}.imported",
        summary=f"Imported {'the hull' if subject == 'hull' else subject.partition('[')[2][:-1]} from {draft.name}",
        subject=subject,
        uploads=uploads,
        accept_faults=True,
    )
    discard(draft)
    return file


def _reaching_the_deck(solid: bytes) -> tuple[bytes, Report]:
    drawing = read_ply(solid)
    before = drawing.repaired or Report()
    declared = "The file ends at z = 0, as one cut at its waterline does, but was declared to reach the deck."
    report = Report(before.changes, tuple(declared if text == WETTED_ONLY else text for text in before.warnings))
    return write_solid(drawing.parts[0].pieces[0], report), report


def _names_taken(snapshot: inputs.Snapshot, target: str) -> set[str]:
    """A new hull may take the name of the old one's file, unless something else is made from that."""
    vessel, taken = snapshot.vessel, set(snapshot.known_digests)
    shared = {part.file for part in (*vessel.spaces, *vessel.appendages)}
    if target == Target.HULL and vessel.hull and vessel.hull.file not in shared:
        taken.discard(vessel.hull.file or "")
    return taken


def _chosen(offers: list[dict[str, Any]], names: Sequence[str], field: str) -> list[tuple[int, dict[str, Any]]]:
    usable = {offer["name"]: (number, offer) for number, offer in enumerate(offers) if not offer.get("problem")}
    if unknown := [name for name in names if name not in usable]:
        raise InputError(f"the file has nothing named '{unknown[0][:120]}' that can be imported", field)
    return [usable[name] for name in dict.fromkeys(names)]


def _merged(parts: Sequence[Any], entries: list[dict[str, Any]]) -> list[Any]:
    merged = {part.name: part for part in parts}
    for entry in entries:
        name = " ".join(entry["name"].split())
        kept = without_shape(merged[name]) if isinstance(merged.get(name), inputs.Shape | inputs.Opening) else {}
        both_tanks = isinstance(entry.get("tank"), dict) and "tank" in kept
        merged[name] = kept | entry | ({"tank": kept["tank"] | entry["tank"]} if both_tanks else {})
    return list(merged.values())


def _free_name(stem: str, taken: set[str]) -> str:
    stem = clean_name(re.sub(r'[\x00-\x1f\x7f/\\:*?"<>|]+', "-", stem))[:100].strip(". ") or "shape"
    names = (f"{stem}.ply" if copy == 1 else f"{stem} ({copy}).ply" for copy in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)
