"""Importing weights, fillings, tanks and openings from a table: all of it, or nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User

from calc_engine import model as inputs
from calc_engine.errors import InputError, Problem
from calc_engine.formats import ceilings, vessel_tables
from calc_engine.formats.vessel_tables import Entries, Entry
from stability_site.reporting.blocks import Column, Table
from stability_site.vessels.editing import changes
from stability_site.vessels.models import Vessel
from stability_site.vessels.storage.snapshots import snapshot_of

# A page sends the table back with its confirmation, so it has to fit in a form.
LARGEST_TABLE = 10 * ceilings.MEGABYTE


@dataclass(frozen=True)
class Kind:
    """`columns` head both the preview and the template; `key` is the list that the rows go into."""

    title: str
    key: str
    guide: str
    columns: tuple[Column, ...]
    cells: Callable[[Entry], list[Sequence[Any]]]
    example: tuple[tuple[Any, ...], ...]

    @property
    def in_condition(self) -> bool:
        return self.key in ("items", "tanks")


def _text(title: str) -> Column:
    return Column(title, kind="text")


def _lengths(*titles: str) -> list[Column]:
    return [Column(t, "m", 3, kind="transverse" if t.startswith(("y", "TCG")) else "number") for t in titles]


def _tank_cells(entry: Entry) -> list[Sequence[Any]]:
    space, tank = entry.value, entry.value.tank
    liquid = (tank.content.replace("_", " "), tank.density, tank.structure_factor) if tank else ("", "", "")
    rest = (*liquid, "" if space.permeability is None else space.permeability)
    return [(entry.name, *box.x, *box.y, *box.z, *rest) for box in space.boxes]


def _filling_cells(entry: Entry) -> list[Sequence[Any]]:
    values = (getattr(entry.value, key) for key in ("percent", "mass", "volume", "sounding", "density"))
    return [(entry.name, *("" if value is None else value for value in values))]


KINDS = {
    "weights": Kind(
        "Weights",
        "items",
        "Name, mass, LCG and VCG are required. TCG and the free-surface moment may be left out.",
        (_text("Name"), Column("Mass", "t", 3), *_lengths("LCG", "TCG", "VCG"), Column("FSM", "t·m", 1)),
        lambda e: [(e.name, e.value.mass, *e.value.centre, e.value.free_surface_moment)],
        (("Crew and effects", 2.5, 12.0, 0.0, 14.2, 0.0), ("Stores", 18.0, 8.5, -1.2, 9.0, 0.0)),
    ),
    "fillings": Kind(
        "Tank fillings",
        "tanks",
        "Give each tank one of per cent, mass, volume and sounding. A density replaces the tank's own.",
        (
            *(_text("Tank"), Column("Filling", "%", 1), Column("Mass", "t", 2), Column("Volume", "m³", 2)),
            *(Column("Sounding", "m", 3), Column("Density", "t/m³", 4)),
        ),
        _filling_cells,
        (("Fore peak", 100.0, "", "", "", ""), ("Fuel oil 1 P", "", 85.0, "", "", 0.95)),
    ),
    "tanks": Kind(
        "Tanks and compartments",
        "spaces",
        "Each row is a box that the shell cuts to shape; rows with one name make one space. Without a content it is a "
        "dry compartment. A name that the vessel has gets the new shape.",
        (
            *(_text("Name"), *_lengths("x aft", "x forward", "y from", "y to", "z bottom", "z top"), _text("Content")),
            *(Column("Density", "t/m³", 4), Column("Structure factor", "", 3), Column("Permeability", "", 2)),
        ),
        _tank_cells,
        (
            ("Double bottom 1 P", 20.0, 35.0, 0.0, 10.0, 0.0, 1.2, "ballast", 1.025, 0.98, ""),
            ("Engine room", 5.0, 20.0, -10.0, 10.0, 0.0, 8.0, "", "", "", 0.85),
        ),
    ),
    "openings": Kind(
        "Openings",
        "openings",
        "The kind is unprotected, weathertight or watertight. A name that the vessel has is replaced.",
        (_text("Name"), *_lengths("x", "y", "z"), _text("Kind"), _text("Space")),
        lambda e: [(e.name, *e.value.at, e.value.kind, e.value.space or "")],
        (
            ("Engine room vent P", 12.0, 5.5, 11.3, "unprotected", ""),
            ("Air pipe S", 40.0, -7.0, 9.0, "weathertight", ""),
        ),
    ),
}


@dataclass(frozen=True)
class Request:
    """`condition` is the name of the one that weights or fillings go into; it is made if it does not exist.

    `replace` empties its weights, or its tanks, first.
    """

    kind: str
    source: bytes | str
    condition: str = ""
    replace: bool = False
    decimal: str | None = None
    amount: str | None = None


def check(vessel: Vessel, request: Request) -> Entries:
    """What the table would import, or why it could not. Nothing is changed."""
    snapshot = snapshot_of(vessel)
    found = _read(snapshot.vessel, request)
    edited = inputs.parse_vessel({**dict(snapshot.vessel), **_edit(snapshot.vessel, request, found)})
    known = set(changes.faults(snapshot))
    after = changes.faults(inputs.Snapshot(edited, snapshot.files, snapshot.known_digests))
    if fresh := [problem for problem in after if problem not in known]:
        raise InputError.of(_with_row(problem, found) for problem in fresh)
    return found


def apply(vessel: Vessel, user: User, request: Request) -> Entries:
    found, kind = check(vessel, request), KINDS[request.kind]
    into = f" into {request.condition}" if kind.in_condition else ""
    changes.change(
        vessel,
        user,
        lambda old: _edit(old, request, found),
        action=f"{request.kind}.imported",
        summary=f"Imported {kind.title.lower()} ({len(found.entries)}){into}",
        subject=f"conditions[{request.condition}]" if kind.in_condition else kind.key,
    )
    return found


def preview_table(kind: str, found: Entries) -> Table:
    rows = [[entry.row, *cells] for entry in found.entries for cells in KINDS[kind].cells(entry)]
    return Table("preview", [Column("Row", "", 0), *KINDS[kind].columns], rows)


def template_table(kind: str, vessel: inputs.Vessel | None = None) -> Table:
    """With example rows; for fillings, with the vessel's own tanks."""
    rows = [list(row) for row in KINDS[kind].example]
    if kind == "fillings" and vessel:
        rows = [[space.name, 0.0, "", "", "", ""] for space in vessel.spaces if space.tank] or rows
    return Table(kind, KINDS[kind].columns, rows)


def _read(vessel: inputs.Vessel, request: Request) -> Entries:
    ceilings.check_size(len(request.source), LARGEST_TABLE, "the table")
    if KINDS[request.kind].in_condition and not request.condition:
        raise InputError("choose a condition, or name a new one", "condition")
    if request.kind == "fillings":
        return vessel_tables.read_fillings(request.source, vessel, request.decimal, request.amount)
    return getattr(vessel_tables, f"read_{request.kind}")(request.source, vessel, request.decimal)


def _edit(old: inputs.Vessel, request: Request, found: Entries) -> dict[str, Any]:
    kind = KINDS[request.kind]
    given = {entry.name: entry.value for entry in found.entries}
    if not kind.in_condition:
        return {kind.key: tuple(({part.name: part for part in getattr(old, kind.key)} | given).values())}
    conditions: dict[str, Any] = {condition.name: condition for condition in old.conditions}
    blank = inputs.parse(inputs.Condition, {"name": request.condition})
    condition = conditions.get(blank.name, blank)
    kept = blank if request.replace else condition
    rows = kept.tanks | given if kind.key == "tanks" else (*kept.items, *(entry.value for entry in found.entries))
    conditions[blank.name] = {**dict(condition), kind.key: rows}
    return {"conditions": tuple(conditions.values())}


def _with_row(problem: Problem, found: Entries) -> Problem:
    for entry in found.entries:
        if f"[{entry.name}]" in problem.field or problem.field.endswith(f".{entry.name}"):
            return Problem(f"row {entry.row} ({entry.name})", problem.message)
    return problem
