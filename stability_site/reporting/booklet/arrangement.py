"""Plans drawn from the model, with capacities, openings and windage."""

import shapely

from calc_engine.calculate.booklet import BookletResults
from calc_engine.ship import Ship
from stability_site.reporting import drawings
from stability_site.reporting.blocks import Block, Cell, Column, Heading, Notice, Paragraph, Row, Table
from stability_site.reporting.formatting import number, words
from stability_site.reporting.presenters.deck_edge import source_of
from stability_site.reporting.presenters.tank_tables import capacity_tables


def _spaces_key(ship: Ship) -> Paragraph:
    entries = (f"{place}\u00a0{name}" for place, name in enumerate(ship.spaces, 1))
    return Paragraph(f"Key: {' · '.join(entries)}", small=True)


def _plans(ship: Ship, results: BookletResults) -> list[Block]:
    scene = drawings.Scene(ship, numbered=True, draught_marks=True, deck_edge=True, piping=True)
    heading = Heading("General arrangement", index=["General arrangement", "Compartments"])
    if not ship.spaces:
        return [heading, drawings.overview(scene, 1), Paragraph("No compartments or tanks are modelled.")]
    return [
        heading,
        Paragraph("Drawn from the model that was calculated. A space too small for its name has its number."),
        drawings.overview(scene, 3, height=165.0),
        drawings.sections(scene, title="Sections, looking forward", height=42.0),
        _spaces_key(ship),
        Heading("Capacities", index=["Capacities", "Cargo spaces", "Tanks"]),
        *capacity_tables(results.tanks.spaces),
    ]


def _openings(ship: Ship) -> list[Block]:
    vessel = ship.vessel
    heading = Heading("Openings", index=["Openings", "Downflooding points", "Vents and air pipes"])
    if not vessel.openings:
        return [heading, Notice("warning", "No openings are defined, so no curve is limited by downflooding.")]
    columns = [Column("No.", decimals=0), *(Column(title, kind="text") for title in ("Opening", "Closure", "Leads to"))]
    columns += [Column("x", "m"), Column("y", "m", kind="transverse"), Column("z", "m")]
    rows: list[Row] = [
        [
            place,
            opening.name,
            Cell(words(opening.kind), strong=opening.kind == "unprotected"),
            opening.space or "",
            *opening.at,
        ]
        for place, opening in enumerate(vessel.openings, 1)
    ]
    scene = drawings.Scene(ship, openings=vessel.openings, windage=vessel.windage, spaces=False, numbered=True)
    text = (
        "An unprotected opening cannot be closed weathertight, and sets the downflooding angle. A weathertight one "
        "may go under as she rolls, but must stay clear of the water at rest after damage."
    )
    return [heading, Paragraph(text), drawings.overview(scene, 1, height=85.0), Table("openings", columns, rows)]


def _windage(ship: Ship) -> list[Block]:
    vessel = ship.vessel
    heading = Heading("Windage and freeboard", index=["Windage", "Freeboard"])
    draught = vessel.summer_draught
    blocks: list[Block] = [heading]
    if draught is not None:
        text = f"At the summer draught of {number(draught, 3)} m, the moulded freeboard amidships is "
        blocks.append(Paragraph(f"{text}{number(vessel.depth - draught, 3)} m. The load line certificate governs."))
    blocks.append(Paragraph(f"{source_of(ship)} The plans show it."))
    if not vessel.windage:
        return [*blocks, Notice("warning", "No windage outline is defined.")]
    scene = drawings.Scene(
        ship, windage=vessel.windage, waterplane=drawings.even_keel(draught), draught_marks=True, spaces=False
    )
    shapes = {outline.name: shapely.Polygon(outline.points) for outline in vessel.windage}
    rows: list[Row] = [[name, shape.area, shape.centroid.x, shape.centroid.y] for name, shape in shapes.items()]
    columns = [
        Column("Outline", kind="text"),
        Column("Side area", "m²", 1),
        Column("Centre x", "m"),
        Column("Centre z", "m"),
    ]
    note = "Whole outlines. In a condition, only what is above the water counts, and overlaps count once."
    return [*blocks, drawings.profile(scene, height=55.0), Table("windage", columns, rows, note=note)]


def arrangement_blocks(ship: Ship, results: BookletResults) -> list[Block]:
    return [*_plans(ship, results), *_openings(ship), *_windage(ship)]
