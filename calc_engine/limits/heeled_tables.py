"""The hull and each space at fixed heels, tabulated once, so that many floodings can be looked up instead of solved.

Moments are of volume, about the origin, in the earth's axes as they are at that heel on an even keel.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from calc_engine.geometry import kernel
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.solid import Solid

HEEL_STEP = 5
HEELS = np.radians(np.arange(-50, 51, HEEL_STEP))
AXES = np.array([kernel.earth_axes(heel, 0.0) for heel in HEELS])
# Columns: moments; the surface's second moments; and how far interpolation may put ACROSS out. Then, for the hull, the
# waterplane's offset and its doubt; or, for a liquid, the size of PRODUCT, which does not cancel between tanks.
UP, ALONG, ACROSS, LENGTHWISE, ATHWART, PRODUCT, DOUBT, OFFSET, OFFSET_DOUBT = range(9)
SKEW, LIQUID_COLUMNS = 7, 8
# Closest where a surface meets the bottom or the top.
FRACTIONS = np.array([0.0, 1e-4, *(1 - np.cos(np.linspace(0, math.pi, 21)[1:-1])) / 2, 1 - 1e-4, 1.0])

_VOLUMES, _TRIMS = np.linspace(0.08, 0.98, 31), np.linspace(-5, 5, 11)
_ONE_BODY, _WHOLE = np.zeros((1, 2), dtype=np.int64), np.ones(1)


def _filled(solid: Solid, volumes: Floats, trim: float) -> tuple[Floats, Floats]:
    """The first six columns, and the centre of the surface, by volume and heel."""
    found = []
    for heel in HEELS:
        axes, offset = kernel.earth_axes(heel, trim), math.inf
        for volume in volumes.tolist():
            moment, pivot, inertia, _ = kernel.level(solid.tree, _ONE_BODY, _WHOLE, axes, volume, offset, 1e-4)
            offset = axes[0][0] * pivot[0] + axes[0][1] * pivot[1] + axes[0][2] * pivot[2]
            found.append((*moment, *inertia, *pivot))
    table = np.reshape(found, (len(HEELS), len(volumes), 9)).swapaxes(0, 1)
    table[..., :3] = np.einsum("hij,vhj->vhi", AXES, table[..., :3])
    return table[..., :6], np.einsum("hij,vhj->vhi", AXES, table[..., 6:])


def bend(values: Floats, axis: int) -> Floats:
    """How far a straight line between even steps may be from the truth: enough for a knuckle in mid-step."""
    widths = [(1, 1) if own == axis else (0, 0) for own in range(values.ndim)]
    return np.pad(np.abs(np.diff(values, 2, axis)) / 2, widths, "edge")


@lru_cache(maxsize=1024)
def liquid_table(solid: Solid) -> Floats:
    """By `FRACTIONS`, heel and column, on an even keel."""
    table, volumes = np.zeros((len(FRACTIONS), len(HEELS), LIQUID_COLUMNS)), FRACTIONS[1:-1] * solid.volume
    table[1:-1, :, :6], pivots = _filled(solid, volumes, 0.0)
    table[-1, :, :3] = AXES @ solid.centroid * solid.volume
    # The moment changes with the volume at the rate of the surface's centre.
    steps = np.pad(np.abs(np.diff(pivots[..., ACROSS], axis=0)) * np.diff(volumes)[:, None] / 4, ((1, 1), (0, 0)))
    table[1:-1, :, DOUBT] = np.maximum(steps[:-1], steps[1:])
    table[..., SKEW] = np.abs(table[..., PRODUCT])
    return table


def liquid_at(solid: Solid, fractions: Floats) -> Floats:
    """By fraction, heel and column."""
    table, place = liquid_table(solid), np.interp(fractions, FRACTIONS, np.arange(len(FRACTIONS)))
    first = np.minimum(place.astype(int), len(FRACTIONS) - 2)
    share = (place - first)[:, None, None]
    found: Floats = (1 - share) * table[first] + share * table[first + 1]
    return found


@dataclass(frozen=True, eq=False)
class HullTable:
    """`values` are by trim, volume, heel and column. Trims are in radians."""

    trims: Floats
    volumes: Floats
    values: Floats

    def at(self, trims: Floats, volumes: Floats, columns: slice = slice(None)) -> Floats:
        """By ship, heel and column, for one volume a ship and one trim a heel. Outside the table it is NaN."""
        (row, across), (column, down) = _place(self.trims, trims), _place(self.volumes, volumes[:, None])
        cells, heels = self.values[..., columns].reshape(self.values[..., 0].size, -1), len(HEELS)
        first, step = (row * len(self.volumes) + column) * heels + np.arange(heels), len(self.volumes) * heels
        less, more = ((1 - down) * cells.take(at, 0) + down * cells.take(at + heels, 0) for at in (first, first + step))
        found: Floats = less + across * (more - less)
        return found


def _place(steps: Floats, values: Floats) -> tuple[np.ndarray, Floats]:
    place = (values - steps[0]) / (steps[1] - steps[0])
    inside = (place >= 0) & (place < len(steps) - 1)
    first = np.where(inside, place, 0).astype(int)
    return first, np.where(inside, place - first, np.nan)[..., None]


@lru_cache(maxsize=4)
def hull_table(hull: Solid, trim_step: float) -> HullTable:
    trims, volumes = np.asarray(trim_step * _TRIMS, dtype=float), _VOLUMES * hull.volume
    values = np.zeros((len(trims), len(volumes), len(HEELS), 9))
    for own, trim in zip(values, trims, strict=True):
        own[..., :6], pivots = _filled(hull, volumes, trim)
        own[..., OFFSET] = math.cos(trim) * pivots[..., UP] + math.sin(trim) * pivots[..., ALONG]
    for doubt, column in ((DOUBT, ACROSS), (OFFSET_DOUBT, OFFSET)):
        values[..., doubt] = bend(values[..., column], 0) + bend(values[..., column], 1)
    return HullTable(trims, volumes, values)
