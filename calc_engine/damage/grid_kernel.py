"""The compiled part of case generation: how deep a space lies in each cell of a grid, and what each box opens.

Coordinates are (x, across, inwards), as the damage sees the ship.
"""

import numpy as np
from numpy.typing import NDArray

from calc_engine.geometry.compiling import njit
from calc_engine.geometry.mesh import Floats, Integers

# A damage must reach this far into a space to open it.
TOUCH = 0.001

Bits = NDArray[np.uint64]
Flags = NDArray[np.bool_]

compiled = njit(cache=True, nogil=True, error_model="numpy")


@compiled
def _clip(polygon: Floats, count: int, axis: int, limit: float, sign: float, out: Floats) -> int:
    """Keep the part where sign·(coordinate − limit) ≥ 0. Returns how many corners of `out` that fills."""
    kept = 0
    for i in range(count):
        j = i + 1 if i + 1 < count else 0
        here, there = sign * (polygon[i, axis] - limit), sign * (polygon[j, axis] - limit)
        if here >= 0:
            for k in range(3):
                out[kept, k] = polygon[i, k]
            kept += 1
        if (here < 0) != (there < 0):
            for k in range(3):
                out[kept, k] = polygon[i, k] + (polygon[j, k] - polygon[i, k]) * here / (here - there)
            kept += 1
    return kept


@compiled
def least_depths(triangles: Floats, xs: Floats, across: Floats, shell: Floats, deepest: float, depths: Floats) -> None:
    """Lower `depths` (2, columns, rows) to the triangles: first as measured from the shell, then as a coordinate.

    `shell` (columns, 2) is the inward coordinate of the shell at both ends of each column.
    """
    half, strip, cell = np.empty((12, 3)), np.empty((12, 3)), np.empty((12, 3))
    for triangle in triangles:
        aft = min(triangle[0, 0], triangle[1, 0], triangle[2, 0])
        forward = max(triangle[0, 0], triangle[1, 0], triangle[2, 0])
        low = min(triangle[0, 1], triangle[1, 1], triangle[2, 1])
        high = max(triangle[0, 1], triangle[1, 1], triangle[2, 1])
        nearest = min(triangle[0, 2], triangle[1, 2], triangle[2, 2])
        first_row = max(np.searchsorted(across, low) - 1, 0)
        for i in range(max(np.searchsorted(xs, aft) - 1, 0), len(xs) - 1):
            if xs[i] >= forward:
                break
            if nearest - max(shell[i, 0], shell[i, 1]) > deepest:
                continue
            corners = _clip(half, _clip(triangle, 3, 0, xs[i] + TOUCH, 1.0, half), 0, xs[i + 1] - TOUCH, -1.0, strip)
            slope = (shell[i, 1] - shell[i, 0]) / (xs[i + 1] - xs[i])
            for k in range(first_row, len(across) - 1):
                if across[k] >= high:
                    break
                count = _clip(strip, corners, 1, across[k] + TOUCH, 1.0, half)
                for n in range(_clip(half, count, 1, across[k + 1] - TOUCH, -1.0, cell)):
                    from_shell = cell[n, 2] - shell[i, 0] - slope * (cell[n, 0] - xs[i])
                    depths[0, i, k] = min(depths[0, i, k], from_shell)
                    depths[1, i, k] = min(depths[1, i, k], cell[n, 2])


@compiled
def _remember(words: Bits, table: Bits) -> int:
    """Put a set into a hash table whose empty rows are zero. Returns 1 if it is new."""
    key, present = np.uint64(0), np.uint64(0)
    for word in words:
        key = (key ^ word) * np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(32)
        present |= word
    slot = int(np.int64(key % np.uint64(len(table))))
    while present:
        same = empty = True
        for n in range(len(words)):
            same, empty = same and table[slot, n] == words[n], empty and table[slot, n] == 0
        if same:
            break
        if empty:
            for n in range(len(words)):
                table[slot, n] = words[n]
            return 1
        slot = slot + 1 if slot + 1 < len(table) else 0
    return 0


@compiled
def _spans(strip: Bits, last_rows: Integers, starts: Integers, opened: Bits, table: Bits) -> int:
    """Remember what each run of rows opens. Returns how many sets are new."""
    rows, words = strip.shape
    runs = 1
    for k in range(1, rows):
        for n in range(words):
            if strip[k, n] != strip[k - 1, n]:
                starts[runs] = k
                runs += 1
                break
    starts[runs] = rows
    added = 0
    for first in range(runs):
        opened[:] = 0
        reach = last_rows[starts[first + 1] - 1]
        for run in range(first, runs):
            if starts[run] > reach:
                break
            grew = False
            for n in range(words):
                grew = grew or (strip[starts[run], n] & ~opened[n]) != 0
                opened[n] |= strip[starts[run], n]
            if grew:
                added += _remember(opened, table)
    return added


@compiled
def collect(cells: Bits, repeats: Flags, last_columns: Integers, last_rows: Integers, table: Bits, room: int) -> int:
    """Remember the spaces that each rectangle of `cells` (columns, rows, words) opens. Returns how many sets are new.

    A rectangle that starts in column i ends by `last_columns[i]`, and likewise for rows. `repeats` marks each
    column that equals the one before. Stops once more than `room` sets are new.
    """
    columns, rows, words = cells.shape
    flat = cells.reshape(columns, rows * words)
    union = np.zeros(rows * words, np.uint64)
    strip, starts, opened = union.reshape(rows, words), np.zeros(rows + 1, np.int64), np.zeros(words, np.uint64)
    added = 0
    for first in range(columns):
        if last_columns[first] > first and repeats[first + 1]:
            continue
        union[:] = 0
        for column in range(first, last_columns[first] + 1):
            if column > first and repeats[column]:
                continue
            new = np.uint64(0)
            for n in range(len(union)):
                new |= flat[column, n] & ~union[n]
                union[n] |= flat[column, n]
            if new:
                added += _spans(strip, last_rows, starts, opened, table)
                if added > room:
                    return added
            elif column == first:
                break
    return added
