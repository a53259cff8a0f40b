"""Offsets as a grid of half-breadths: stations down the side and waterlines along the top, or the other way round."""

import re
from dataclasses import dataclass

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats.hulls.drawing import Drawing
from calc_engine.formats.hulls.lofting import loft_grid
from calc_engine.formats.table.headers import ROWS_SEARCHED
from calc_engine.formats.table.numbers import Numeral, decimal_mark, read_number
from calc_engine.formats.table.reader import BLANKS
from calc_engine.formats.table.sheets import Cell, Sheet, column_letter
from calc_engine.formats.table.units import factor
from calc_engine.geometry.mesh import Floats
from calc_engine.model.shapes import METRES_PER_UNIT

_LABEL = re.compile(r"(?:(wl|w\.l\.|waterline|z)|(x))?[\s=:_]*(.*?)[\s(]*(wl)?\)?", re.IGNORECASE)
_HEIGHT = re.compile(r"(z|wl|waterlines?|height)(?![a-z])", re.IGNORECASE)
_BASELINE = ("bl", "base", "baseline")


@dataclass(frozen=True)
class _Cells:
    sheet: Sheet
    mark: str | None

    def value(self, row: int, column: int, what: str = "") -> float:
        """NaN for an empty cell, unless it must hold `what`."""
        cell = self.sheet.rows[row][column] if column < len(self.sheet.rows[row]) else ""
        numeral = _label(cell)
        value = numeral.value(self.mark) if numeral else None
        if value is None and (what or cell not in BLANKS):
            place = f"row {row + 1}, column {column_letter(column)}"
            raise InputError(f"'{str(cell)[:40]}' is not {what or 'a number'}", place)
        return np.nan if value is None else value


def read_grid(sheet: Sheet) -> Drawing | None:
    """None if no row of the sheet looks like the top of a grid."""
    for top, row in enumerate(sheet.rows[:ROWS_SEARCHED]):
        places = [place for place, cell in enumerate(row) if _label(cell)]
        if len(places) > 1 and places[0] > 0 and any(sheet.rows[top + 1 : top + 4]):
            return _grid(sheet, top, places[0], places[-1])
    return None


def _label(cell: Cell) -> Numeral | None:
    """A waterline's height or a station's position, such as `2.5`, `WL 2.5`, `z=2500 mm` or `x 10`."""
    if isinstance(cell, str):
        match = _LABEL.fullmatch(cell[:60])
        cell = 0.0 if cell.lower() in _BASELINE else match[3] if match else ""
    numeral = read_number(cell)
    return numeral if numeral and (not numeral.suffix or factor(numeral.suffix, "m")) else None


def _grid(sheet: Sheet, top: int, first: int, last: int) -> Drawing:
    head = sheet.rows[top]
    words = [set(re.findall(r"[a-z]+", str(cell).lower())) for cell in head[:first]]
    side = next((place for place, found in enumerate(words) if {"x", "z"} & found), first - 1)
    below = [row for row in range(top + 1, len(sheet.rows)) if len(sheet.rows[row]) > first]
    rows = [row for row in below if any(map(_label, sheet.rows[row]))]
    # Remarks may follow the last waterline, but figures without a height, such as the deck's, cannot be placed.
    beyond = ((row, column) for row in rows for column in range(last + 1, len(sheet.rows[row])))
    if stray := next(((row, column) for row, column in beyond if _label(sheet.rows[row][column])), None):
        place = f"row {stray[0] + 1}, column {column_letter(stray[1])}"
        raise InputError("has no height or position above it; for a deck line, give rows of x, y and z", place)

    numerals = [_label(cell) for row in (top, *rows) for cell in sheet.rows[row][side : last + 1]]
    cells = _Cells(sheet, decimal_mark(((numeral, False) for numeral in numerals if numeral), sheet.separator))
    columns, position = range(first, last + 1), "a station's position or a waterline's height"
    stations = np.array([cells.value(row, side, position) for row in rows])
    heights = np.array([cells.value(top, column, position) for column in columns])
    breadths = np.array([[cells.value(row, column) for column in columns] for row in rows]).reshape(-1, len(columns))
    if any(_HEIGHT.match(str(sheet.rows[row][side])) for row in (top, *rows)) and not _HEIGHT.match(str(head[first])):
        stations, heights, breadths = heights, stations, breadths.T
    _check(stations, heights, breadths, numbered=bool(words[side] & {"station", "stn", "frame"}))

    breadths = breadths[np.argsort(stations)][:, np.argsort(heights)]
    empty = int(np.isnan(breadths).sum())
    warnings = (f"Empty cells of the offsets ({empty}) were taken to lie outside the hull.",) * bool(empty)
    mesh = loft_grid(*_filled(np.sort(stations), np.sort(heights), breadths))
    units = _grid_units([*head, *(cell for row in below if row not in rows for cell in sheet.rows[row])], numerals)
    return Drawing.of("offsets", [("", mesh)], units=units, both_sides=True, warnings=warnings)


def _check(stations: Floats, heights: Floats, breadths: Floats, numbered: bool) -> None:
    for what, positions in (("station", stations), ("waterline", heights)):
        if len(set(positions)) < max(len(positions), 2):
            raise InputError(f"the grid needs two {what}s or more, each at a position of its own")
    if (breadths < 0).any():
        raise InputError("a half-breadth is negative")
    if numbered and np.ptp(stations) < 4 * np.nanmax(breadths, initial=0):
        raise InputError("the stations seem to be numbered, not measured; add a column headed x with their positions")


def _grid_units(heading: list[Cell], numerals: list[Numeral | None]) -> str | None:
    """The one unit that the header and cells name, if they name any."""
    written = [numeral.suffix for numeral in numerals if numeral and numeral.suffix]
    written += [word for cell in heading for word in re.findall(r"[(\[]\s*(\w+)\s*[)\]]", str(cell))]
    named = {unit for word in written for unit, metres in METRES_PER_UNIT.items() if factor(word, "m") == metres}
    if len(named) > 1:
        raise InputError(f"the grid mixes units ({', '.join(sorted(named))}); give all its lengths in one")
    return named.pop() if named else None


def _filled(stations: Floats, heights: Floats, breadths: Floats) -> tuple[Floats, Floats, Floats]:
    """Empty cells below a station's first offset and above its last are outside the hull: they close up on it."""
    given = ~np.isnan(breadths)
    stations, breadths, given = stations[given.any(axis=1)], breadths[given.any(axis=1)], given[given.any(axis=1)]
    lowest, highest = given.argmax(axis=1), len(heights) - 1 - given[:, ::-1].argmax(axis=1)
    level = np.clip(np.arange(len(heights)), lowest[:, None], highest[:, None])
    filled = np.take_along_axis(breadths, level, axis=1)
    if np.isnan(filled).any():
        station, waterline = np.argwhere(np.isnan(filled))[0]
        place = f"x = {stations[station]:g}, z = {heights[waterline]:g}"
        raise InputError(f"the half-breadth at {place} is empty, between two that are given; enter it, or 0 for none")
    return stations, filled, heights[level]
