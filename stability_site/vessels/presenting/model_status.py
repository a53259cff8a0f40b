"""How far the model has come: the overview's first lines, and the faults that stop a calculation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from django.urls import reverse

from calc_engine import model as inputs
from calc_engine.errors import InputError, Problem
from calc_engine.model import Snapshot
from calc_engine.model.vessel import Particulars
from calc_engine.ship import Ship
from calc_engine.ship.doubts import ship_doubts, space_advice
from stability_site.reporting.formatting import number, words
from stability_site.vessels.building import built
from stability_site.vessels.editing import sections
from stability_site.vessels.editing.changes import faults
from stability_site.vessels.models import Vessel
from stability_site.vessels.navigation import Step

# The section that each of the model's steps stands for, in their order.
STEP_KEYS = ("particulars", "hull", "spaces", "openings", "windage", "lightship")


@dataclass(frozen=True)
class Fault:
    field: str
    place: str
    message: str
    url: str


def ship_of(snapshot: Snapshot) -> Ship | None:
    """None while she has no hull, or her geometry has a fault."""
    try:
        return built(snapshot)
    except InputError:
        return None


def section_url(vessel: Vessel, key: str) -> str:
    return reverse("vessels:section", args=[vessel.pk, key])


def faults_of(vessel: Vessel, snapshot: Snapshot) -> list[Fault]:
    return _with_pages(vessel, faults(snapshot))


def space_advice_of(ship: Ship | None, name: str) -> list[str]:
    return space_advice(ship, ship.spaces[name]) if ship and name in ship.spaces else []


def advice_by_space(ship: Ship | None) -> dict[str, list[str]]:
    """Of the spaces that have any."""
    return {name: texts for name in (ship.spaces if ship else ()) if (texts := space_advice_of(ship, name))}


def warnings_of(vessel: Vessel, ship: Ship | None) -> list[Fault]:
    """About the vessel as a whole. Those about a space are shown with that space."""
    if ship is None:
        return []
    on_spaces = {text for texts in advice_by_space(ship).values() for text in texts}
    found = [*ship_doubts(ship), *(Problem("hull", text) for text in ship.warnings)]
    return _with_pages(vessel, [problem for problem in found if problem.message not in on_spaces])


def _section_of(field: str) -> str:
    key = sections.key_of(field)
    return "particulars" if key in Particulars.model_fields else key


def _with_pages(vessel: Vessel, found: Sequence[Problem]) -> list[Fault]:
    """Each with the page on which it is mended, where that is one of this app's."""
    spaces = {f"spaces[{name}]": pk for name, pk in vessel.spaces.values_list("name", "pk")} if found else {}

    def url(field: str) -> str:
        if pk := spaces.get(field) or spaces.get(field.rpartition("].")[0] + "]"):
            return reverse("vessels:space", args=[vessel.pk, pk])
        key = _section_of(field)
        if key == "openings":
            return reverse("vessels:openings", args=[vessel.pk])
        return section_url(vessel, key) if key in sections.all_keys() else ""

    return [Fault(p.field, sections.place_in_words(p.field), p.message.replace("`", ""), url(p.field)) for p in found]


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def model_steps(vessel: Vessel, snapshot: Snapshot) -> Iterator[Step]:
    ship = ship_of(snapshot)
    doubted = [_section_of(doubt.field) for doubt in ship_doubts(ship)] if ship else []
    for key, step in zip(STEP_KEYS, _steps(vessel, snapshot, ship), strict=True):
        if count := doubted.count(key):
            yield replace(step, state="attention", detail=f"{step.detail}; {_counted(count, 'input')} in doubt")
        else:
            yield step


def _steps(vessel: Vessel, snapshot: Snapshot, ship: Ship | None) -> Iterator[Step]:
    given = snapshot.vessel
    faulty = {sections.key_of(problem.field) for problem in faults(snapshot)}
    yield _particulars(vessel, given)
    yield _hull(vessel, given, ship, faulty)
    yield _spaces(vessel, given, ship, faulty)
    yield _openings(vessel, given)
    url = section_url(vessel, "windage")
    if given.windage:
        yield Step("Windage", "done", _counted(len(given.windage), "outline"), url, "Edit", 50)
    else:
        yield Step("Windage", "optional", "Needed for the weather criterion.", url, "Add windage", 50)
    url = section_url(vessel, "lightship")
    if light := given.lightship:
        detail = f"{number(light.mass, 1)} t, LCG {number(light.lcg)} m, VCG {number(light.vcg)} m; {light.source}"
        yield Step("Lightship", "done", detail, url, "Edit", 60)
    else:
        yield Step("Lightship", "missing", "Her mass and centre of gravity when empty.", url, "Enter the lightship", 60)


def _particulars(vessel: Vessel, given: inputs.Vessel) -> Step:
    parts = [
        words(given.type) if given.type else "No type of ship, so only the general criteria apply",
        f"{given.length_bp:g} × {given.breadth:g} × {given.depth:g} m",
        f"summer draught {given.summer_draught:g} m" if given.summer_draught else "no summer draught yet",
    ]
    return Step("Particulars", "done", "; ".join(parts), section_url(vessel, "particulars"), "Edit", 10)


def _hull(vessel: Vessel, given: inputs.Vessel, ship: Ship | None, faulty: set[str]) -> Step:
    url = section_url(vessel, "hull")
    if given.hull is None:
        return Step("Hull", "missing", "Upload your hull file, or draw a barge from boxes.", url, "Add the hull", 20)
    if faulty & {"hull", "appendages"}:
        return Step("Hull", "attention", "It cannot be built as it stands.", url, "Mend the hull", 20)
    detail = given.hull.file or "From boxes"
    detail += f"; encloses {number(ship.hull.volume, 0)} m³" if ship else ""
    return Step("Hull", "done", detail, url, "Edit", 20)


def _spaces(vessel: Vessel, given: inputs.Vessel, ship: Ship | None, faulty: set[str]) -> Step:
    title, url = "Spaces and tanks", reverse("vessels:spaces", args=[vessel.pk])
    if "spaces" in faulty:
        return Step(title, "attention", "Some cannot be built as they stand.", url, "Mend the spaces", 30)
    if not given.spaces:
        detail = "Draw them as boxes; the shell cuts them to shape."
        return Step(title, "optional" if given.conditions else "missing", detail, url, "Add tanks", 30)
    tanks = sum(space.tank is not None for space in given.spaces)
    others = sum(space.tank is None and not space.auxiliary for space in given.spaces)
    holding = f" holding {number(sum(tank.capacity for tank in ship.tanks.values()), 0)} m³" if ship and tanks else ""
    detail = f"{_counted(tanks, 'tank')}{holding}; {_counted(others, 'compartment')}"
    if advised := advice_by_space(ship):
        detail += f"; advice on {_counted(len(advised), 'space')}"
    return Step(title, "done", detail, url, "Edit", 30)


def _openings(vessel: Vessel, given: inputs.Vessel) -> Step:
    url = reverse("vessels:openings", args=[vessel.pk])
    if not given.openings:
        detail = "Without any, no angle of downflooding limits the GZ curve."
        return Step("Openings", "optional" if given.conditions else "missing", detail, url, "Add openings", 40)
    unprotected = sum(opening.kind == "unprotected" for opening in given.openings)
    return Step(
        "Openings", "done", f"{_counted(len(given.openings), 'opening')}, {unprotected} unprotected", url, "Edit", 40
    )
