"""The metacentre of an upright ship poised on a longitudinal wave, balanced in sinkage and trim."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Solid
from calc_engine.statics.hydrostatics import Hydrostatics

STATIONS = 200
MOST_STEPS, TOLERANCE = 60, 1e-8


@dataclass(frozen=True)
class Wave:
    """A sine wave with its crest at x = `crest`. `height` is from trough to crest."""

    length: float
    height: float
    crest: float

    def elevation(self, x: Floats) -> Floats:
        elevations: Floats = self.height / 2 * np.cos(2 * np.pi * (x - self.crest) / self.length)
        return elevations


@dataclass(frozen=True)
class Poise:
    """`draught` and `trim` are those of the wave's mean level. `km` is KB plus the inertia over the volume."""

    crest: float
    draught: float
    trim: float
    kb: float
    transverse_inertia: float
    km: float


@dataclass(frozen=True)
class _Immersed:
    """`waterplane` holds the area and its first and second moments along x."""

    volume: float
    lcb: float
    kb: float
    waterplane: Floats
    transverse_inertia: float


class _Strips:
    """The hull as transverse sections, each of which can be cut at a height of its own."""

    def __init__(self, hull: Solid) -> None:
        aft, forward = hull.bounds[:, 0]
        self.width = (forward - aft) / STATIONS
        self.x = aft + self.width * (np.arange(STATIONS) + 0.5)
        sections = [hull.segments((1, 0, 0), x) for x in self.x]
        start, end = np.concatenate(sections)[:, :, 1:].transpose(1, 2, 0)
        rising = start[1] != end[1]
        self._station = np.repeat(np.arange(STATIONS), [len(section) for section in sections])[rising]
        (y0, self._z0), (y1, self._z1) = start[:, rising], end[:, rising]
        self._slope = (y1 - y0) / (self._z1 - self._z0)
        self._y0 = y0

    def below(self, heights: Floats) -> _Immersed:
        """By Green's theorem round each section; the cut itself is level, so it adds nothing."""
        level = heights[self._station]
        low, high = np.minimum(self._z0, level), np.minimum(self._z1, level)
        rise, middle = high - low, (low + high) / 2
        y = self._y0 + self._slope * (middle - self._z0)
        areas, x = y * rise, self.x[self._station]
        total = areas.sum()
        if total <= 0:
            raise NoEquilibriumError("not_converged", "She could not be balanced on the wave.")
        vertical_moment = areas @ middle + self._slope @ (rise * rise * rise) / 12
        cut = np.flatnonzero((self._z0 < level) != (self._z1 < level))
        edge = self._y0[cut] + self._slope[cut] * (level[cut] - self._z0[cut])
        breadths = self.width * np.sign(self._z1[cut] - self._z0[cut]) * edge
        area = breadths.sum()
        inertia = breadths @ edge**2 / 3 - (breadths @ edge / 2) ** 2 / area if area > 0 else 0.0
        waterplane = np.array([area, breadths @ x[cut], breadths @ x[cut] ** 2])
        return _Immersed(total * self.width, areas @ x / total, vertical_moment / total, waterplane, inertia)


_strips = lru_cache(maxsize=4)(_Strips)


@lru_cache(maxsize=4)
def _in_still_water(hull: Solid, aft: float, trim: float, length_bp: float) -> tuple[_Immersed, float]:
    """The sections, and how much of the waterplane's inertia they miss."""
    strips = _strips(hull)
    heights = aft - trim / length_bp * strips.x
    # Just under the waterline, so that the hull and its sections are cut on the same side of any flat.
    under = 1e-6 * length_bp
    exact = hull.below(Plane.at_draughts(aft - under, aft - under - trim, length_bp)).transverse_inertia
    return strips.below(heights), exact - strips.below(heights - under).transverse_inertia


def poise(hull: Solid, calm: Hydrostatics, length_bp: float, kg: float, wave: Wave) -> Poise:
    """`calm` is how she floats in still water. Pressure is hydrostatic, and the wave is measured along her z axis.

    Only the change from still water is taken from the sections, so that their spacing leaves no error in GM itself.
    """
    strips = _strips(hull)
    basis = np.array([np.ones(STATIONS), strips.x])
    level = np.array([calm.draught + calm.trim / 2, -calm.trim / length_bp])
    still, missed = _in_still_water(hull, calm.draught + calm.trim / 2, calm.trim, length_bp)
    lcg = still.lcb + level[1] * (still.kb - kg)
    elevation = wave.elevation(strips.x)
    for _ in range(MOST_STEPS):
        wet = strips.below(level @ basis + elevation)
        area, first, second = wet.waterplane
        excess = [wet.volume - still.volume, wet.volume * (wet.lcb - lcg + level[1] * (wet.kb - kg))]
        stiffness = [[area, first], [first - lcg * area, second - lcg * first + wet.volume * (wet.kb - kg)]]
        if np.linalg.det(stiffness) <= 0:
            raise NoEquilibriumError("sinks", "On the wave no trim balances her.")
        step = np.linalg.solve(stiffness, excess)
        movement = float(np.abs(step @ basis).max())
        if movement < TOLERANCE * length_bp:
            kb = calm.kb + wet.kb - still.kb
            inertia = wet.transverse_inertia + missed
            km = calm.km_transverse + kb - calm.kb + (inertia - calm.transverse_inertia) / calm.volume
            draught, trim = level[0] + level[1] * length_bp / 2, -level[1] * length_bp
            return Poise(wave.crest, float(draught), float(trim), float(kb), float(inertia), float(km))
        level = level - step * min(1.0, wave.height / 4 / movement)
    raise NoEquilibriumError("not_converged", "She could not be balanced on the wave.")
