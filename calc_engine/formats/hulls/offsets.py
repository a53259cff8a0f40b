"""A table of offsets: x, y, z rows that run round each section, or half-breadths by station and waterline."""

from itertools import groupby

import numpy as np

from calc_engine.errors import InputError
from calc_engine.formats.hulls.drawing import Drawing, checked_points
from calc_engine.formats.hulls.lofting import Section, loft
from calc_engine.formats.hulls.offset_grid import read_grid
from calc_engine.formats.table import Column
from calc_engine.formats.table.headers import ROWS_SEARCHED, Header, Heading, find_header
from calc_engine.formats.table.numbers import read_number
from calc_engine.formats.table.reader import read_rows
from calc_engine.formats.table.sheets import Sheet, read_sheets

_FORMAT = "offsets"
_COLUMNS = (
    Column("x", "m", ("longitudinal", "position"), "x"),
    Column("y", "m", ("half breadth", "half beam", "transverse", "offset"), "y"),
    Column("z", "m", ("height", "vertical", "waterline"), "z"),
)


def read_offsets(data: bytes) -> Drawing:
    found: list[tuple[Sheet, Drawing]] = []
    errors: list[InputError] = []
    for sheet in read_sheets(data):
        try:
            if drawing := _from_rows(sheet) or read_grid(sheet):
                found.append((sheet, drawing))
        except InputError as error:
            errors.append(error.within(sheet.name) if sheet.name else error)
        if sheet.separator and (found or errors):
            break
    if len(found) > 1:
        raise InputError(f"several sheets hold offsets ({', '.join(repr(s.name) for s, _ in found[:5])}); keep one")
    if found:
        return found[0][1]
    if errors:
        raise errors[0]
    raise InputError(
        "no offsets were found; give columns headed x, y and z, or a grid of half-breadths with the x of each "
        "station down the side and the z of each waterline along the top"
    )


def _from_rows(sheet: Sheet) -> Drawing | None:
    header = find_header(sheet, _COLUMNS)
    filled = [row for row in sheet.rows if row]
    if filled and all(len(row) == 3 and all(map(read_number, row)) for row in filled[:ROWS_SEARCHED]):
        header = Header(0, 0, 3, {c.key: Heading(c, index, c.key) for index, c in enumerate(_COLUMNS)}, titled=False)
    if not header or header.missing(_COLUMNS):
        return None
    rows = read_rows(sheet, header).rows
    if named := next((row for row in rows if isinstance(row["x"], str)), None):
        raise InputError("give x as a length, not as a frame number", f"row {named.number}")
    with_unit = [bool(heading.unit) for heading in header.headings.values()]
    if any(with_unit) and not all(with_unit):
        raise InputError("give the unit in all three headers, or in none", f"row {header.row + 1}")
    checked_points([(row["x"], row["y"], row["z"]) for row in rows])
    # Sorted, as the rows may be listed waterline by waterline.
    stations = groupby(sorted(rows, key=lambda row: row["x"]), key=lambda row: row["x"])
    sections = [(x, np.array([(row["y"], row["z"]) for row in run])) for x, run in stations]
    half = _is_half(sections)
    if half:
        sections = [(x, np.vstack([points[:1] * (0, 1), points, points[-1:] * (0, 1)])) for x, points in sections]
    _refuse_crossed(sections)
    return Drawing.of(
        _FORMAT,
        [("", loft(sections, mirrored=half))],
        units="m" if all(with_unit) else None,
        units_fixed=all(with_unit),
        both_sides=half,
    )


def _is_half(sections: list[Section]) -> bool:
    """Whether the rows are half-breadths: all on one side, in lines that run from keel to deck and do not come back."""
    across = np.concatenate([points[:, 0] for _, points in sections])
    if across.min() < 0 < across.max():
        return False
    open_lines = 0
    for _, points in sections:
        height = np.ptp(points[:, 1])
        on_centreline = points[0, 0] == 0 or points[-1, 0] == 0
        rises = (np.diff(points[:, 1]) * np.sign(points[-1, 1] - points[0, 1]) >= 0).all()
        is_box = len(points) > 3 and points[1, 1] == points[0, 1] and points[-2, 1] == points[-1, 1]
        open_lines += bool(on_centreline or not height or (rises and not is_box))
    return open_lines > len(sections) / 2


def _refuse_crossed(sections: list[Section]) -> None:
    import shapely

    for x, points in sections:
        if len(points) > 3:
            outline = shapely.Polygon(points)
            enclosed = shapely.make_valid(outline).area
            if abs(enclosed - outline.area) > 0.005 * enclosed:
                raise InputError(f"the section at x = {x:g} crosses itself; list its points in order round it")
