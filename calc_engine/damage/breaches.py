"""Every set of spaces that a damage within given extents can open, found against the spaces' real shapes.

The ship is seen from the side or from below through a grid, with lines on every bulkhead and deck. Each cell knows
exactly how deep each space lies in it. A damage is then a rectangle of cells and a depth, and all are tried.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from calc_engine.damage.grid_kernel import TOUCH, collect, least_depths
from calc_engine.damage.shell import bottom_line, side_line
from calc_engine.errors import InputError
from calc_engine.geometry.booleans import box_mesh
from calc_engine.geometry.mesh import Floats, Integers
from calc_engine.geometry.solid import Solid
from calc_engine.model.damage import MOST_CASES
from calc_engine.rules.damage.standard import Extent

Direction = Literal["starboard", "port", "below"]

CELLS_IN_LENGTH = 700
# Thin cells on both sides of a bulkhead or deck let a damage just cross it.
THIN_CELL = 0.01
# A space from a file is faceted differently from the hull, so it may stand this far off the shell that bounds it.
ON_THE_SHELL = 0.25
# Sets are counted before the rules on bulkheads thin them out.
MOST_SETS = 4 * MOST_CASES
TOO_MANY = (
    f"the rule gives more than {MOST_CASES:,} damage cases; join small spaces into larger ones, "
    "or switch off `generate` and list the cases"
)

# Rows give x, across and inwards from x, y and z.
_VIEWS = {
    "starboard": np.array([[1.0, 0, 0], [0, 0, 1], [0, 1, 0]]),
    "port": np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]),
    "below": np.eye(3),
}


@dataclass(frozen=True)
class _Shadow:
    """One space on the grid. `depths` cover its own cells, from the shell and as a coordinate; out of reach is inf."""

    name: str
    columns: slice
    rows: slice
    depths: Floats
    far_faces: Floats


class Breaches:
    """Damage of one extent from one direction. It crosses none of the planes x = `barriers`.

    `hull` is the moulded shell, and `breadth` her moulded breadth.
    """

    def __init__(
        self,
        hull: Solid,
        spaces: Mapping[str, Solid],
        draught: float,
        extent: Extent,
        direction: Direction,
        barriers: Sequence[float] = (),
        breadth: float = np.inf,
    ) -> None:
        self.extent, self.barriers, self._view = extent, barriers, _VIEWS[direction]
        self._width = extent.breadth if direction == "below" else None
        self._deepest = ((extent.height if direction == "below" else extent.breadth) or 0.0) - TOUCH
        self._cell = hull.size[0] / CELLS_IN_LENGTH
        seen = {name: (solid.mesh.vertices @ self._view.T)[solid.mesh.faces] for name, solid in spaces.items()}
        zone = [x for x in (extent.aft, extent.forward) if x is not None]
        self._xs = self._lines(list(seen.values()), 0, [*barriers, *zone])
        self._across = self._lines(list(seen.values()), 1, [])
        self._shell = self._shell_line(hull, draught, direction, breadth)
        shadows = [self._shadow(name, triangles) for name, triangles in seen.items()]
        if extent.kind == "raking":
            self._keep_the_shell(shadows, hull)
        self._shadows = [shadow for shadow in shadows if np.isfinite(shadow.depths[0]).any()]

    @property
    def reach(self) -> dict[str, tuple[float, float]]:
        """For each space that can be opened, the aft and forward end of its part within the penetration."""
        ends = {}
        for shadow in self._shadows:
            columns = shadow.columns.start + np.flatnonzero(np.isfinite(shadow.depths[0]).any(axis=1))
            ends[shadow.name] = float(self._xs[columns[0]]), float(self._xs[columns[-1] + 1])
        return ends

    @property
    def pierced(self) -> dict[str, tuple[float, float]]:
        """The share of each space's aft end, and of its forward end, through which the damage reaches another."""
        innermost = np.full((len(self._xs) - 1, len(self._across) - 1), -np.inf)
        for shadow in self._shadows:
            cells = innermost[shadow.columns, shadow.rows]
            np.maximum(cells, np.nan_to_num(shadow.depths[0], posinf=-np.inf), out=cells)
        found = {}
        for shadow in self._shadows:
            columns = shadow.columns.start + np.flatnonzero(np.isfinite(shadow.depths[0]).any(axis=1))
            aft, forward = (self._share_pierced(shadow, column, innermost) for column in columns[[0, -1]])
            found[shadow.name] = aft, forward
        return found

    def sets(self, length: float) -> list[frozenset[str]]:
        """What a damage of `length` or less opens, of every lesser breadth, height and depth."""
        if not self._shadows:
            return []
        words = (len(self._shadows) + 63) // 64
        rows = len(self._across) - 1
        table = np.zeros((2 * MOST_SETS + rows * rows + 1, words), np.uint64)
        last_rows, last_columns = _last_cells(self._across, self._width or np.inf), self._last_columns(length)
        room = MOST_SETS
        for cells, allowed in self._layers(words):
            repeats = np.concatenate([[False], (cells[1:] == cells[:-1]).all(axis=(1, 2))])
            room -= collect(cells, repeats, _before(~allowed, last_columns), last_rows, table, room)
            if room < 0:
                raise InputError(TOO_MANY, "damage_rules")
        members = np.unpackbits(table[table.any(axis=1)].view(np.uint8), axis=1, bitorder="little")
        return [frozenset(self._shadows[index].name for index in np.flatnonzero(row)) for row in members]

    def _share_pierced(self, shadow: _Shadow, column: int, innermost: Floats) -> float:
        """The damage must leave by a far face: two spaces that only share a cell may differ in depth too."""
        entered, widths = shadow.depths[0, column - shadow.columns.start], np.diff(self._across)[shadow.rows]
        left = self._depths(shadow.far_faces, slice(column, column + 1), shadow.rows)[0, 0]
        through = np.isfinite(left) & (innermost[column, shadow.rows] > entered + TOUCH)
        return float(through @ widths / (np.isfinite(entered) @ widths))

    def _layers(self, words: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The spaces opened in each cell, and the columns that the damage may take in, as it goes ever deeper.

        Its inner face first follows the shell. It is then flat, and as deep as the shell allows all along it.
        """
        middles = (self._xs[1:] + self._xs[:-1]) / 2
        zone = (middles > _or(self.extent.aft, -np.inf)) & (middles < _or(self.extent.forward, np.inf))
        flat_too = self.extent.kind != "raking" and np.ptp(self._shell) > TOUCH
        for measure in (0, 1) if flat_too else (0,):
            cells = np.zeros((len(middles), len(self._across) - 1, words), np.uint64)
            levels = self._levels(measure)
            places, bits, depths = self._entries(measure, cells.shape)
            steps = np.searchsorted(levels, depths).astype(np.min_scalar_type(len(levels)))
            order, ends = steps.argsort(kind="stable"), np.bincount(steps, minlength=len(levels)).cumsum()
            for level, reached in zip(levels, np.split(order, ends), strict=False):
                # No bit comes twice to a cell, so adding sets it.
                np.add.at(cells.reshape(-1), places[reached], bits[reached])
                yield cells, zone & (level < self._shell.min(axis=1) + self._deepest + 3 * TOUCH) if measure else zone

    def _entries(self, measure: int, shape: tuple[int, ...]) -> tuple[Integers, np.ndarray, Floats]:
        """For each cell of each space within reach: its word's place among all the cells, its bit and its depth."""
        found = []
        for index, shadow in enumerate(self._shadows):
            columns, rows = np.isfinite(shadow.depths[measure]).nonzero()
            places = ((columns + shadow.columns.start) * shape[1] + rows + shadow.rows.start) * shape[2] + index // 64
            found.append(
                (places, np.full(len(rows), 1 << index % 64, np.uint64), shadow.depths[measure][columns, rows])
            )
        places, bits, depths = map(np.concatenate, zip(*found, strict=True))
        return places, bits, depths

    def _levels(self, measure: int) -> Floats:
        """Depths to try: where each space begins, where it has a flat face, and evenly between."""
        found = [depths[np.isfinite(depths)] for depths in (shadow.depths[measure] for shadow in self._shadows)]
        levels = []
        for depths in found:
            values, counts = np.unique(np.ceil(depths / TOUCH), return_counts=True)
            levels += [values[:1], values[counts > max(len(depths) / 20, 3)]]
        values = np.unique(np.ceil(np.concatenate(found) / TOUCH))
        even = np.searchsorted(values, np.arange(values[0], values[-1], self._cell / TOUCH), side="right") - 1
        chosen = np.unique(np.concatenate([*levels, values[even], values[-1:]]))
        # Faces that differ only by rounding are reached together.
        apart: Floats = (chosen[np.append(np.diff(chosen) > 2, True)] + 1) * TOUCH
        return apart

    def _last_columns(self, length: float) -> Integers:
        last = _last_cells(self._xs, length)
        for barrier in self.barriers:
            line = int(np.abs(self._xs - barrier).argmin())
            last[:line] = np.minimum(last[:line], line - 1)
        return last

    def _lines(self, spaces: Sequence[Floats], axis: int, given: Sequence[float]) -> Floats:
        marks = np.unique(np.concatenate([given, *(flat_faces(triangles, axis) for triangles in spaces)]).round(4))
        marks = marks[np.append(True, np.diff(marks) > 3 * TOUCH)]
        between = np.concatenate([marks - THIN_CELL, marks + THIN_CELL])
        between = between[_clear_of(marks, between, THIN_CELL / 2) & (between > marks[0]) & (between < marks[-1])]
        lines = np.unique(np.concatenate([marks, between]))
        lines = lines[np.append(True, np.diff(lines) > 3 * TOUCH)]
        even = self._cell * np.arange(np.ceil(marks[0] / self._cell), marks[-1] / self._cell)
        return np.sort(np.concatenate([lines, even[_clear_of(lines, even, THIN_CELL)]]))

    def _shell_line(self, hull: Solid, draught: float, direction: Direction, breadth: float) -> Floats:
        """What the depth is measured from: the summer waterline, the bottom on the centreline, or the centreline."""
        ends = np.column_stack([self._xs[:-1] + TOUCH, self._xs[1:] - TOUCH])
        if direction == "below":
            return bottom_line(hull, ends.ravel(), draught).reshape(ends.shape)
        if self.extent.breadth is None:
            return np.zeros_like(ends)
        return side_line(hull, ends.ravel(), draught, self._view[2, 1], breadth).reshape(ends.shape)

    def _shadow(self, name: str, triangles: Floats) -> _Shadow:
        columns, rows = (_cells_under(lines, triangles[:, :, a]) for a, lines in enumerate((self._xs, self._across)))
        normals = _normals(triangles)
        inwards = np.linalg.det(self._view) * normals[:, 2]
        depths = self._depths(triangles[inwards < -1e-9], columns, rows)
        # A raked or skewed bulkhead is an end of the space, not its far side.
        return _Shadow(name, columns, rows, depths, triangles[inwards > abs(normals[:, 0]) / 2 + 1e-9])

    def _depths(self, faces: Floats, columns: slice, rows: slice) -> Floats:
        depths = np.full((2, columns.stop - columns.start, rows.stop - rows.start), np.inf)
        xs, across = self._xs[columns.start : columns.stop + 1], self._across[rows.start : rows.stop + 1]
        least_depths(faces, xs, across, self._shell[columns], self._deepest, depths)
        np.copyto(depths, np.inf, where=depths[0] >= self._deepest)
        return depths

    def _keep_the_shell(self, shadows: Sequence[_Shadow], hull: Solid) -> None:
        bottom = np.full((len(self._xs) - 1, len(self._across) - 1), np.inf)
        own = self._shadow("", hull.mesh.triangles)
        bottom[own.columns, own.rows] = np.maximum(own.depths[1], self._shell[own.columns, :1])
        for shadow in shadows:
            touches = shadow.depths[1] < bottom[shadow.columns, shadow.rows] + ON_THE_SHELL
            shadow.depths[:] = np.where(touches, 0.0, np.inf)


def exercise_grid() -> None:
    """Call each compiled function once."""
    box = Solid(box_mesh((0, 10), (-1, 1), (0, 1)))
    Breaches(box, {"": box}, 0.5, Extent("", "side", 1.0, 1.0), "port").sets(1.0)


def _or(value: float | None, default: float) -> float:
    return default if value is None else value


def flat_faces(triangles: Floats, axis: int) -> Floats:
    """Where a space ends along an axis, and where it has a face square to it."""
    a, b, c = triangles[:, :, axis].T
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    square = triangles[high - low < TOUCH / 10]
    areas = np.linalg.norm(_normals(square), axis=1) / 2
    places, which = np.unique(square[:, 0, axis].round(4), return_inverse=True)
    return np.concatenate([[low.min(), high.max()], places[np.bincount(which, areas) > 0.01]])


def _normals(triangles: Floats) -> Floats:
    """Twice each face's area long. `np.cross` takes several times as long on small meshes."""
    (ex, ey, ez), (fx, fy, fz) = (triangles[:, 1:] - triangles[:, :1]).transpose(1, 2, 0)
    return np.array([ey * fz - ez * fy, ez * fx - ex * fz, ex * fy - ey * fx]).T


def _clear_of(lines: Floats, places: Floats, distance: float) -> np.ndarray:
    return np.searchsorted(lines, places - distance) == np.searchsorted(lines, places + distance)


def _cells_under(lines: Floats, places: Floats) -> slice:
    first, last = np.searchsorted(lines, [places.min(), places.max()])
    return slice(int(np.clip(first - 1, 0, len(lines) - 2)), int(np.clip(last, 1, len(lines) - 1)))


def _last_cells(lines: Floats, size: float) -> Integers:
    """For each cell, the last one that a damage of that size can reach into from it."""
    reached = np.searchsorted(lines, lines[1:] + size - 2 * TOUCH) - 1
    last: Integers = np.clip(reached, np.arange(len(lines) - 1), len(lines) - 2)
    return last


def _before(blocked: np.ndarray, last: Integers) -> Integers:
    """`last`, held short of the next blocked cell."""
    places = np.append(np.flatnonzero(blocked), len(blocked))
    held: Integers = np.minimum(last, places[np.searchsorted(places, np.arange(len(blocked)))] - 1)
    return held
