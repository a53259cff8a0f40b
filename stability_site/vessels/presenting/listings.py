"""The tables of a vessel's spaces and openings."""

from collections.abc import Mapping

from calc_engine.model import Space, Vessel
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Block, Cell, Column, Row, Table, Value
from stability_site.reporting.formatting import words
from stability_site.vessels.presenting.model_status import advice_by_space

_PLACE = [
    Column("Aft end", "m"),
    Column("Fwd end", "m"),
    Column("LCG", "m"),
    Column("TCG", "m", kind="transverse"),
    Column("VCG", "m"),
]


def _name(space: Space, links: Mapping[str, str]) -> Cell:
    return Cell(space.name, link=links.get(space.name, ""))


def _measures(space: Space, ship: Ship | None) -> list[Value]:
    """Capacity, then the columns of `_PLACE`."""
    if ship is None or space.name not in ship.spaces:
        return [None] * 6
    built = ship.spaces[space.name]
    return [built.capacity, *built.solid.bounds[:, 0].tolist(), *built.solid.centroid]


def _tanks(vessel: Vessel, ship: Ship | None, links: Mapping[str, str]) -> Table:
    rows: list[Row] = []
    for space in vessel.spaces:
        if tank := space.tank:
            capacity, *place = _measures(space, ship)
            mass = capacity * tank.density if isinstance(capacity, float) else None
            rows.append([_name(space, links), words(tank.content), tank.density, capacity, mass, *place])
    columns = [
        Column("Tank", kind="text"),
        Column("Content", kind="text"),
        Column("Density", "t/m³", 3),
        Column("Capacity", "m³", 1),
        Column("Mass when full", "t", 1),
        *_PLACE,
    ]
    totals: list[Row] = []
    if ship:
        capacity = sum(tank.capacity for tank in ship.tanks.values())
        mass = sum(tank.capacity * tank.tank.density for tank in ship.tanks.values())
        totals = [["Total", "", "", capacity, mass, *[""] * len(_PLACE)]]
    return Table("tanks", columns, rows, "Tanks", totals)


def _compartments(vessel: Vessel, ship: Ship | None, links: Mapping[str, str]) -> Table:
    rows: list[Row] = [
        [
            _name(space, links),
            "Building block" if space.auxiliary else words(space.effective_use),
            "By rule" if space.permeability is None else space.permeability,
            *_measures(space, ship),
        ]
        for space in vessel.spaces
        if not space.tank
    ]
    columns = [Column("Compartment", kind="text"), Column("Use", kind="text"), Column("Permeability")]
    return Table("compartments", [*columns, Column("Volume", "m³", 1), *_PLACE], rows, "Compartments")


def space_tables(vessel: Vessel, ship: Ship | None, links: Mapping[str, str]) -> list[Block]:
    """Without a `ship` the spaces are still listed, so that the one at fault can be opened."""
    return [table for table in (_tanks(vessel, ship, links), _compartments(vessel, ship, links)) if table.rows]


def advice_table(ship: Ship | None, links: Mapping[str, str]) -> list[Block]:
    rows: list[Row] = [
        [Cell(name, link=links.get(name, "")), " ".join(texts)] for name, texts in advice_by_space(ship).items()
    ]
    columns = [Column("Space", kind="text"), Column("Advice", kind="text")]
    return [Table("advice", columns, rows, "Spaces to look at")] if rows else []


def opening_tables(vessel: Vessel, ship: Ship | None, links: Mapping[str, str]) -> list[Block]:
    columns = [
        Column("Opening", kind="text"),
        Column("Kind", kind="text"),
        Column("Leads into", kind="text"),
        Column("x", "m"),
        Column("y", "m", kind="transverse"),
        Column("z", "m"),
    ]
    rows: list[Row] = [
        [Cell(opening.name, link=links.get(opening.name, "")), words(opening.kind), opening.space or "", *opening.at]
        for opening in vessel.openings
    ]
    return [Table("openings", columns, rows)]
