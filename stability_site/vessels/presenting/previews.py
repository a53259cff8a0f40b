"""The drawings beside a form, which show what is typed before it is saved."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from calc_engine.errors import InputError
from calc_engine.geometry.plane import Plane
from calc_engine.model import Snapshot, parse_vessel
from calc_engine.model.joins import joins
from calc_engine.ship import Compartment, Ship
from stability_site.reporting import drawings
from stability_site.reporting.blocks import Block, Fact, Facts, Notice, Paragraph
from stability_site.reporting.presenters.deck_edge import deck_edge_blocks
from stability_site.schema_forms.rendering import sentence
from stability_site.vessels.building import UnbuiltError, built
from stability_site.vessels.presenting.model_status import ship_of

DRAWN_SECTIONS = ("frames", "hull", "appendages", "deck_edge", "draught_marks", "connections", "windage", "lightship")


def draft(snapshot: Snapshot, changes: Mapping[str, Any], key: str, names: Collection[str] = ()) -> list[Block]:
    vessel = parse_vessel({**dict(snapshot.vessel), **changes})
    try:
        return picture(built(replace(snapshot, vessel=vessel)), key, names)
    except UnbuiltError:
        raise InputError("this takes too long to draw as you type, and is built when you save") from None


def unfinished(snapshot: Snapshot, key: str, error: InputError) -> list[Block]:
    """The ship as she is stored, and what stands in the way of drawing the draft."""
    if snapshot.vessel.hull is None and key != "hull":
        return stored(snapshot, key)
    text = sentence(error.problems[0].field, error.problems[0].message)
    return [Notice("info", text, "Not drawn yet"), *stored(snapshot, key)]


def stored(snapshot: Snapshot, key: str, names: Collection[str] = ()) -> list[Block]:
    """A form does not wait for its drawings: it may be the very one in which a heavy shape is to be put right."""
    try:
        return _stored(snapshot, key, names)
    except UnbuiltError:
        return [Paragraph("Drawings appear here once she has been built. Her overview does that.", small=True)]


def _stored(snapshot: Snapshot, key: str, names: Collection[str]) -> list[Block]:
    if ship := ship_of(snapshot):
        return picture(ship, key, names)
    if snapshot.vessel.hull is None:
        return [Paragraph("Drawings appear here once she has a hull.", small=True)]
    bare = ship_of(replace(snapshot, vessel=snapshot.vessel.model_copy(update={"spaces": ()})))
    return picture(bare, key) if bare else []


def picture(ship: Ship, key: str, names: Collection[str] = ()) -> list[Block]:
    """`names` are the entries of the list `key` that are being edited."""
    vessel = ship.vessel
    openings = [opening for opening in vessel.openings if key == "openings" and opening.name in names]
    scene = drawings.Scene(
        ship,
        selected=names if key == "spaces" else (),
        openings=openings,
        windage=vessel.windage if key == "windage" else (),
        draught_marks=key == "draught_marks",
        points={"G": vessel.lightship.centre} if key == "lightship" and vessel.lightship else {},
        spaces=key in ("spaces", "openings", "connections", "frames"),
        piping=key in ("spaces", "connections"),
        deck_edge=key == "deck_edge",
    )
    views = [
        drawings.profile(scene),
        drawings.plan(scene),
        drawings.section(scene, openings[0].at[0] if openings else None, height=45),
    ]
    shown = views[:1] if key in ("frames", "draught_marks", "windage") else views[:2] if scene.deck_edge else views
    return [*_figures(ship, key, names), *(replace(view, legend=()) for view in shown)]


def _figures(ship: Ship, key: str, names: Collection[str]) -> list[Block]:
    if key == "deck_edge":
        return deck_edge_blocks(ship)
    if key in ("hull", "appendages"):
        sizes = zip(("Length overall", "Breadth", "Height"), ship.hull.size, strict=True)
        facts = [*(Fact(label, size, "m") for label, size in sizes), Fact("Volume", ship.hull.volume, "m³", 1)]
        return [Facts(facts, columns=2)]
    space = next((ship.spaces[name] for name in names if key == "spaces" and name in ship.spaces), None)
    if space is None:
        return []
    x, y, z = space.solid.centroid
    size = Fact("Capacity" if space.space.tank else "Volume", space.capacity, "m³", 1)
    facts = [size, Fact("LCG", x, "m"), Fact("TCG", y, "m", kind="transverse"), Fact("VCG", z, "m")]
    return [Facts(facts, columns=2), *(Paragraph(text, small=True) for text in _piping(ship, space))]


def _piping(ship: Ship, space: Compartment) -> Iterator[str]:
    for join in joins(ship.vessel):
        if space.name in join.spaces:
            other = next(name for name in join.spaces if name != space.name)
            state = {True: "open at sea", False: "closed at sea", None: ""}[join.open_at_sea]
            yield f"Joined to {other}: {state or 'say under Connections whether it is open at sea'}."
    if space.space.tank and space.tank.overflow:
        z = min(point[2] for point in space.tank.overflow)
        share = space.solid.below(Plane(z)).volume / space.volume
        yield f"Its lowest overflow is {z:.2f} m above base, so upright it holds {share:.1%} at most."
