"""How the figures were calculated, and where each item that the IS Code asks for can be found."""

from calc_engine.calculate.booklet import BookletResults
from calc_engine.model import Vessel
from calc_engine.ship import Ship
from calc_engine.ship.doubts import input_doubts
from stability_site.reporting.blocks import Block, Bullets, Column, Heading, Notice, Paragraph, Row, Table
from stability_site.reporting.booklet.outline import Outline, chapter
from stability_site.reporting.formatting import words
from stability_site.reporting.presenters.condition_curve import FREE_SURFACE_METHODS


def _hull(ship: Ship) -> list[str]:
    vessel = ship.vessel
    allowance = (
        f"Displacement is the moulded volume times {vessel.shell_factor:g}, which allows for the shell plating."
        if vessel.shell_factor != 1
        else "Displacement is that of the moulded hull, with no allowance for the shell plating."
    )
    appendages = [
        f"{verb}: {', '.join(names)}."
        for verb, buoyant in (("Added to the hull's buoyancy", True), ("Taken from it", False))
        if (names := [appendage.name for appendage in vessel.appendages if appendage.buoyant == buoyant])
    ]
    return [
        f"The hull is a closed surface of {len(ship.hull.mesh.faces):,} triangles, taken as rigid and as intact up "
        "to its top. Volumes, centres and waterplanes are integrated exactly over it, and likewise over each tank.",
        " ".join([allowance, *appendages]),
        f"The tables are for water of {vessel.water_density:.3f} t/m³. Each condition gives its own density.",
        "She is free to sink and trim at every heel, in the conditions and in the cross curves. GZ is the horizontal "
        "distance across the ship between G and B.",
        "Angles of rest, greatest GZ and downflooding are solved for, and areas are integrated until they converge. "
        "None depends on the heels that are printed.",
        "KM and GM are for zero heel at the trim she takes. Centres of liquids are listed as they lie on an even keel.",
    ]


def _divided_spaces(ship: Ship) -> list[str]:
    names = "; ".join(name for name, compartment in ship.spaces.items() if compartment.body.parts > 1)
    return [f"The separate parts of each of these spaces are taken to fill and flood as one: {names}."] if names else []


def _doubted(ship: Ship) -> list[Block]:
    """The modeller has been told. If they were left as they are, whoever relies on the results must know."""
    doubts = input_doubts(ship)
    notice = Notice("warning", "The results rest on these, as they were entered.", "Inputs in doubt.")
    return [notice, Bullets(doubts)] if doubts else []


def _free_surfaces(vessel: Vessel, method: str) -> list[str]:
    settings = vessel.free_surfaces
    optional = {
        "Tanks at 98% or more are left out of GM (LL61 2).": settings.ignore_nominally_full,
        "For each consumable on board, the pair of tanks or the single tank with the greatest moment is taken as "
        "slack, however it is filled (LL61 4).": settings.slack_consumables,
        "Small tanks are left out (LL61 9).": settings.ignore_small_tanks,
        f"A tank at {settings.residue:g}% or less counts as empty (LL61 10).": settings.residue > 0,
        "Tanks that are open to each other at sea count as one tank, with one surface above the lowest point of their "
        "connection.": any(connection.open_at_sea for connection in vessel.connections),
        "A tank spills over its overflow as she heels. Levers still refer to the displacement that is listed.": any(
            space.tank and space.tank.overflow for space in vessel.spaces
        ),
    }
    return [
        "GM is corrected by the upright inertia of each surface, times the liquid's density (LL61 7.1).",
        f"GZ is corrected by {FREE_SURFACE_METHODS[method]}. No other method is used, except in the hand calculation "
        f"of {chapter('example')}, which explains the difference.",
        "A tank of fixed filling counts at its actual level, and one whose level varies at the worst level between "
        "its limits (LL61 3). A nominally full cargo tank counts as at 98% (IS Code B/3.1.2).",
        *(text for text, applies in optional.items() if applies),
        "No tank counts twice. Each tank's line in a condition names the rule that set its moment.",
    ]


def _required_items(outline: Outline) -> Table:
    places = {
        "General description of the ship": chapter("description"),
        "Instructions on the use of the booklet": f"{chapter('notes')} and {chapter('example')}",
        "Arrangement, with compartments, closures, vents and freeboard": chapter("arrangement"),
        "Downflooding angles": f"each condition, and {outline.annex('cross_curves')}",
        "Permanent ballast": chapter("lightship"),
        "Permitted deck loads": f"the approved structural plans; see {chapter('notes')}",
        "Hydrostatics": outline.annex("hydrostatics"),
        "Cross curves at free trim": outline.annex("cross_curves"),
        "Capacities and centres of cargo spaces": chapter("arrangement"),
        "Sounding tables, with centres and free surfaces": outline.annex("tank_tables"),
        "Loading limits: greatest KG and least GM": chapter("limits"),
        "Standard conditions": chapter("conditions"),
        "Example of working another condition": chapter("example"),
        "Calculations and their assumptions": chapter("methods"),
        "Precautions against flooding": chapter("notes"),
        "Cross-flooding fittings": chapter("notes"),
        "Guidance for normal operation and emergencies": chapter("notes"),
        "Inclining report, and inclining in service": chapter("lightship"),
        "Contents and index": "the first and last pages",
    }
    rows: list[Row] = [[item, words(place)] for item, place in places.items()]
    return Table("required-items", [Column("Item", kind="text"), Column("Where", kind="text")], rows)


def methods_blocks(ship: Ship, results: BookletResults, outline: Outline) -> list[Block]:
    program = f"Calculated with Metacentre {results.engine_version}. Longitudinal strength is not covered."
    return [
        Heading("Hull and righting levers", index=["Assumptions", "Shell plating", "Free trim"]),
        Paragraph(program),
        Bullets([*_hull(ship), *_divided_spaces(ship)]),
        *_doubted(ship),
        Heading("Free surfaces", index=["Free surfaces, method"]),
        Bullets(_free_surfaces(ship.vessel, results.free_surface)),
        Heading("Contents required by IS Code B/3.6"),
        _required_items(outline),
    ]
