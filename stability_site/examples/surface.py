"""Lines to a closed mesh. The port side is a grid of panels; the rest is its edge closed to the centreplane."""

import numpy as np

from calc_engine.geometry.mesh import Floats
from stability_site.examples.lines import Lines

BILGE_ROWS, SIDE_ROWS, ERECTION_ROWS = 8, 20, 3
END_COLUMNS, MIDDLE_COLUMNS = 22, 36
# Without a poop, the closely spaced stations aft take this share of the length.
AFTER_END = 0.18
DECIMALS = 4

Corner = tuple[int, int]


def hull_stl(lines: Lines) -> bytes:
    triangles = hull_triangles(lines)
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    records = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
    records["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    records["corners"] = triangles
    header = b"Metacentre example hull: metres, x forward, y to port, z up".ljust(80)
    return header + len(records).to_bytes(4, "little") + records.tobytes()


def hull_triangles(lines: Lines) -> Floats:
    """(n, 3, 3), facing outwards."""
    grid, panels = _grid(lines), _panels(lines)
    quads = [[grid[corner] for corner in panel] for panel in panels]
    edges = [(panel[k - 1], panel[k]) for panel in panels for k in range(4)]
    shared = set(edges)
    inboard = grid * (1, 0, 1)
    quads += [[grid[b], grid[a], inboard[a], inboard[b]] for a, b in edges if (b, a) not in shared]
    port = np.array(quads)[:, [(0, 1, 2), (0, 2, 3)]].reshape(-1, 3, 3)
    # What lies in the centreplane, or has two corners in one place, is no part of the shell.
    port = port[port[:, :, 1].any(axis=1) & (port != np.roll(port, 1, axis=1)).any(axis=2).all(axis=1)]
    return np.concatenate([port, port[:, ::-1] * (1, -1, 1) + 0.0])


def _panels(lines: Lines) -> list[tuple[Corner, ...]]:
    """The corners of each panel of the port side, as (station, row) of the grid."""
    panels: list[tuple[Corner, ...]] = []
    for i in range(2 * END_COLUMNS + MIDDLE_COLUMNS):
        in_poop = lines.poop_front is not None and (i < END_COLUMNS or lines.poop_front == lines.forecastle_break)
        in_forecastle = i >= END_COLUMNS + MIDDLE_COLUMNS
        rows = BILGE_ROWS + SIDE_ROWS + (ERECTION_ROWS if in_poop or in_forecastle else 0)
        panels += [((i, j), (i, j + 1), (i + 1, j + 1), (i + 1, j)) for j in range(rows)]
    return panels


def _grid(lines: Lines) -> Floats:
    """Points by station and row. Towards the ends the stations lean, so that the last ones are the stem and stern."""
    z = _heights(lines, lines.deck(_stations(lines, np.full((1, 1), lines.depth))))
    x = _stations(lines, z)
    y = lines.half_breadths(x, z)
    y[-1] = 0
    y[0, x[0] > lines.transom] = 0
    return np.stack([x, y, z], axis=-1).round(DECIMALS)


def _heights(lines: Lines, deck: Floats) -> Floats:
    turn = lines.bilge_radius + lines.rise_of_floor / 2
    bilge = turn * np.linspace(0, 1, BILGE_ROWS, endpoint=False) ** 1.8
    side = turn + (deck - turn) * np.linspace(0, 1, SIDE_ROWS, endpoint=False)
    erection = deck + np.linspace(0, lines.erection_height, ERECTION_ROWS + 1)
    return np.hstack([np.tile(bilge, (len(deck), 1)), side, erection])


def _stations(lines: Lines, z: Floats) -> Floats:
    forward = lines.forecastle_break
    has_poop_front = lines.poop_front not in (None, forward)
    aft = lines.poop_front if lines.poop_front and has_poop_front else AFTER_END * forward
    towards_end = 1 - np.linspace(1, 0, END_COLUMNS + 1)[1:] ** 1.7
    # The middle stations are closest at the shoulders.
    even = np.linspace(0, 1, MIDDLE_COLUMNS + 1)
    middle = aft + (forward - aft) * (even - 0.09 * np.sin(2 * np.pi * even))
    fixed = np.concatenate([np.full(END_COLUMNS, aft), middle, np.full(END_COLUMNS, forward)])[:, None]
    to_stern = np.pad(towards_end[::-1], (0, MIDDLE_COLUMNS + 1 + END_COLUMNS))[:, None]
    to_stem = to_stern[::-1]
    return (1 - to_stern - to_stem) * fixed + to_stern * lines.stern(z) + to_stem * lines.stem(z)
