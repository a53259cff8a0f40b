"""Capacities, and sounding and ullage tables."""

from collections.abc import Sequence

import numpy as np

from calc_engine.calculate.rounded_tables import rounded_soundings, volume_decimals
from calc_engine.calculate.spaces import SpaceResult
from calc_engine.calculate.tank_tables import SoundingTable, TankTables
from stability_site.reporting.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Details,
    Heading,
    Row,
    Series,
    Table,
    Value,
)
from stability_site.reporting.formatting import number, words
from stability_site.reporting.presenters.condition import CENTRE_COLUMNS, content_name
from stability_site.reporting.presenters.tables import long_table


def _centre(spaces: Sequence[SpaceResult]) -> list[Value]:
    weights = [space.mass or space.capacity for space in spaces]
    return np.average([(s.lcg, s.tcg, s.vcg) for s in spaces], axis=0, weights=weights).tolist()


def _tanks_table(tanks: Sequence[SpaceResult]) -> Table:
    decimals = volume_decimals(max(tank.capacity for tank in tanks))
    cargo = any(tank.nominally_full_moment is not None for tank in tanks)
    columns = [
        Column("Tank", kind="text"),
        Column("Aft end", "m"),
        Column("Fore end", "m"),
        Column("Net volume", "m³", decimals),
        Column("Density", "t/m³", 3),
        Column("Mass, full", "t", decimals),
        *CENTRE_COLUMNS,
        Column("Greatest free-surface moment", "t·m", decimals),
        *([Column("Moment at 98%, 5°", "t·m", decimals)] if cargo else []),
    ]
    rows: list[Row] = []
    for content in dict.fromkeys(tank.content or "" for tank in tanks):
        group = [tank for tank in tanks if tank.content == content]
        for t in group:
            row: Row = [t.name, t.aft, t.forward, t.capacity, t.density, t.mass, t.lcg, t.tcg, t.vcg]
            row = [*row, t.free_surface_moment]
            rows.append(row if t.nominally_full_moment is None else [*row, t.nominally_full_moment])
        volume, mass = sum(t.capacity for t in group), sum(t.mass or 0.0 for t in group)
        total = (f"Total {content_name(content).lower()}", "", "", volume, "", mass, *_centre(group))
        rows.append([Cell(value, strong=True) for value in total])
    note = "Centres are those of the full tank."
    for names in sorted({tuple(sorted((tank.name, *tank.joined_to))) for tank in tanks if tank.joined_to}):
        note += (
            f" {' and '.join(names)} share one surface: whenever they are slack, take the greatest moment of each "
            "from this table, not the inertia of its sounding table."
        )
    return Table("tank-capacities", columns, rows, "Tanks", note=note)


def _compartments_table(spaces: Sequence[SpaceResult]) -> Table:
    columns = [
        Column("Space", kind="text"),
        Column("Use", kind="text"),
        Column("Aft end", "m"),
        Column("Fore end", "m"),
    ]
    columns += [Column("Moulded volume", "m³", volume_decimals(max(space.volume for space in spaces))), *CENTRE_COLUMNS]
    rows: list[Row] = [
        [s.name, words(s.use).replace("Roro", "Ro-ro"), s.aft, s.forward, s.volume, s.lcg, s.tcg, s.vcg] for s in spaces
    ]
    return Table("compartments", columns, rows, "Holds and other compartments")


def capacity_tables(spaces: Sequence[SpaceResult]) -> list[Block]:
    tanks, others = [s for s in spaces if s.content], [s for s in spaces if not s.content]
    return [*([_tanks_table(tanks)] if tanks else []), *([_compartments_table(others)] if others else [])]


def sounding_table(tank: SoundingTable, place: int) -> Table:
    """`place` counts the tanks from 1; a name would not make a safe id."""
    title = f"{tank.name}: {content_name(tank.content).lower()} at {number(tank.density, 3)} t/m³"
    along = "along the sounding pipe" if tank.has_pipe else "vertical, from the tank's lowest and highest points"
    return long_table(f"soundings-{place}", rounded_soundings(tank), title, f"Soundings and ullages are {along}.")


def sounding_chart(tank: SoundingTable, place: int) -> Chart:
    soundings = [row.sounding for row in tank.rows]
    series = [
        Series("Volume", soundings, [row.volume for row in tank.rows]),
        Series("Free-surface moment", soundings, [row.free_surface_moment for row in tank.rows], second_axis=True),
    ]
    second = Axis("Free-surface moment", "t·m")
    return Chart(f"capacity-{place}", Axis("Sounding", "m"), Axis("Volume", "m³"), series, second_y=second, height=55)


def sounding_tables(tables: TankTables) -> list[Block]:
    """For print: the tables alone."""
    return [sounding_table(tank, place) for place, tank in enumerate(tables.soundings, 1)]


def tank_table_blocks(tables: TankTables) -> list[Block]:
    blocks = capacity_tables(tables.spaces)
    if tables.soundings:
        blocks.append(Heading("Sounding and ullage tables, upright on an even keel"))
    for place, tank in enumerate(tables.soundings, 1):
        blocks.append(Details(tank.name, [sounding_chart(tank, place), sounding_table(tank, place)]))
    return blocks
