"""The tables that a master works from, with the decimals that are printed, and how they are read between two rows."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from calc_engine.calculate.limiting_kg import LimitCurves
from calc_engine.calculate.tables import CrossCurves, HydrostaticTable
from calc_engine.calculate.tank_tables import SoundingTable

Figures = dict[str, float]
# Title, unit and decimals.
Heading = tuple[str, str, int]
DRAUGHT = ("Draught", "m", 3)


class OutsideTablesError(LookupError):
    """The value lies beyond what is printed."""


@dataclass(frozen=True)
class Lookup:
    """Figures by column title: of the rows on either side, and between them. A dash in the table is left out."""

    below: Figures
    above: Figures
    found: Figures


def mass_decimals(displacement: float) -> int:
    """About five figures, so that a small boat's weights are not rounded away."""
    return 1 if displacement >= 1000 else 2 if displacement >= 100 else 3


def volume_decimals(largest: float) -> int:
    return 1 if largest >= 1000 else 2 if largest >= 10 else 3


def rounded_down(value: float | None) -> float | None:
    """Limits are printed rounded to the safe side."""
    return None if value is None else math.floor(value * 1000 + 1e-6) / 1000


def rounded_up(value: float | None) -> float | None:
    return None if value is None else math.ceil(value * 1000 - 1e-6) / 1000


def between(first: float, second: float, share: float, decimals: int = 3) -> float:
    return round(first + share * (second - first), decimals)


@dataclass(frozen=True)
class RoundedTable:
    subject: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[float | None]]

    @property
    def printed(self) -> list[Figures]:
        pairs = (zip(self.headings, row, strict=True) for row in self.rows)
        return [{title: round(v, decimals) for (title, _, decimals), v in row if v is not None} for row in pairs]

    def look_up(self, title: str, value: float) -> Lookup:
        """Enters the column `title`, which must rise down the table."""
        rows = [row for row in self.printed if title in row]
        keys, decimals = [row[title] for row in rows], {title: decimals for title, _, decimals in self.headings}
        if not keys or not keys[0] <= value <= keys[-1]:
            unit = next(unit for own, unit, _ in self.headings if own == title)
            raise OutsideTablesError(f"{value:.{decimals[title]}f} {unit} is outside the table of {self.subject}")
        place = bisect_left(keys, value)
        below, above = rows[place if keys[place] == value else place - 1], rows[place]
        share = (value - below[title]) / (above[title] - below[title]) if below is not above else 0.0
        found = {key: between(below[key], above[key], share, decimals[key]) for key in below if key in above}
        return Lookup(below, above, found)


def rounded_hydrostatics(table: HydrostaticTable, trim: float) -> RoundedTable:
    rows = [row for row in table.rows if row.trim == trim]
    decimals = mass_decimals(rows[-1].displacement)
    headings = {
        "draught": DRAUGHT,
        "displacement": ("Displ.", "t", decimals),
        "volume": ("Volume", "m³", decimals),
        **{key: (key.upper(), "m", 3) for key in ("lcb", "kb", "lcf")},
        "km_transverse": ("KM", "m", 3),
        "km_longitudinal": ("KML", "m", 1),
        "tonnes_per_cm": ("TPC", "t/cm", decimals + 1),
        "moment_to_trim_cm": ("MCT", "t·m/cm", decimals + 1),
    }
    return _of_fields("hydrostatics", headings, rows)


def rounded_soundings(tank: SoundingTable) -> RoundedTable:
    decimals = volume_decimals(tank.rows[-1].volume)
    headings = {
        "sounding": ("Sounding", "m", 3),
        "ullage": ("Ullage", "m", 3),
        "percent": ("Filled", "%", 1),
        "volume": ("Volume", "m³", decimals),
        "mass": ("Mass", "t", decimals),
        **{key: (key.upper(), "m", 3) for key in ("lcg", "tcg", "vcg")},
        "inertia": ("Inertia", "m⁴", decimals),
        "free_surface_moment": ("Moment", "t·m", decimals),
    }
    return _of_fields(f"'{tank.name}'", headings, tank.rows)


def _of_fields(subject: str, headings: dict[str, Heading], rows: Sequence[object]) -> RoundedTable:
    return RoundedTable(subject, list(headings.values()), [[getattr(row, key) for key in headings] for row in rows])


def rounded_cross_curves(curves: CrossCurves, trim: float) -> RoundedTable:
    rows = [row for row in curves.rows if row.trim == trim]
    headings = [DRAUGHT, ("Displ.", "t", mass_decimals(rows[-1].displacement))]
    headings += [(f"KN {heel:g}°", "m", 3) for heel in curves.heels]
    return RoundedTable("cross curves", headings, [[row.draught, row.displacement, *row.kn] for row in rows])


def rounded_limits(curves: LimitCurves, trim: float) -> RoundedTable:
    points = [point for point in curves.points if point.trim == trim]
    rows = [
        [p.draught, rounded_down(p.envelope.max_kg), rounded_up(p.min_gm), rounded_up(p.envelope.min_kg)]
        for p in points
    ]
    return RoundedTable("limiting KG", [DRAUGHT, *((title, "m", 3) for title in ("Max KG", "Min GM", "Min KG"))], rows)
