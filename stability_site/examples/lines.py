"""A hull form as a few fair curves, from which the half-breadth at any point follows.

Every waterline is a run, a parallel part and an entrance, scaled to the midship section's breadth at that height.
Where each part begins and ends, and how full it is, varies smoothly with height.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from calc_engine.geometry.mesh import Floats

ByHeight = Mapping[float, float]

# A corner is rounded over BATTEN of the SAMPLES of a curve to either side.
SAMPLES, BATTEN = 400, 60


def _at(curve: ByHeight, z: Floats) -> Floats:
    """The curve's points joined by straight lines, with the corners rounded off as a batten would."""
    heights = np.array(list(curve))
    samples = np.linspace(heights[0], heights[-1], SAMPLES)
    straight = np.pad(np.interp(samples, heights, list(curve.values())), BATTEN, "reflect", reflect_type="odd")
    weights = np.hanning(2 * BATTEN + 1)
    return np.interp(z, samples, np.convolve(straight, weights / weights.sum(), "valid"))


@dataclass(frozen=True)
class Body:
    """The run or the entrance. Its waterlines are (1 - t^fullness)^taper, with t from 0 at `shoulder` to 1 at `end`.

    A taper of 1 ends in a wedge, less than 1 in a round, and more than 1 in a hollow.
    """

    shoulder: ByHeight
    end: ByHeight
    fullness: ByHeight
    taper: ByHeight

    def share_of_breadth(self, x: Floats, z: Floats) -> Floats:
        shoulder = _at(self.shoulder, z)
        along = np.clip((x - shoulder) / (_at(self.end, z) - shoulder), 0, 1)
        return (1 - along ** _at(self.fullness, z)) ** _at(self.taper, z)


@dataclass(frozen=True)
class Bulb:
    """Half an ellipsoid forward of (`x`, `z`), and a longer half that dies away inside the hull aft of it."""

    x: float
    z: float
    length: float
    half_breadth: float
    half_height: float

    def _section(self, z: Floats) -> Floats:
        return 1 - ((z - self.z) / self.half_height) ** 2

    def nose(self, z: Floats) -> Floats:
        section = self._section(z)
        return np.where(section > 0, self.x + self.length * np.sqrt(np.abs(section)), -np.inf)

    def half_breadths(self, x: Floats, z: Floats) -> Floats:
        along = (x - self.x) / np.where(x > self.x, self.length, 5 * self.length)
        return self.half_breadth * np.sqrt(np.maximum(self._section(z) - along**2, 0))


@dataclass(frozen=True)
class Sheer:
    """A parabola that leaves the level deck at `start` and has risen by `rise` at `end`."""

    start: float
    end: float
    rise: float

    def height(self, x: Floats) -> Floats:
        return self.rise * np.maximum((x - self.start) / (self.end - self.start), 0) ** 2


@dataclass(frozen=True)
class Lines:
    """Metres in ship's axes. The transom cuts off the waterlines that would end aft of it.

    The poop ends at `poop_front` and the forecastle begins at `forecastle_break`; both are `erection_height` high.
    Where the two meet they make a superstructure of full length.
    """

    breadth: float
    depth: float
    bilge_radius: float
    transom: float
    run: Body
    entrance: Body
    sheers: tuple[Sheer, ...]
    erection_height: float
    forecastle_break: float
    poop_front: float | None = None
    rise_of_floor: float = 0.0
    bulb: Bulb | None = None

    def deck(self, x: Floats) -> Floats:
        return sum((sheer.height(x) for sheer in self.sheers), np.full_like(x, self.depth))

    def stern(self, z: Floats) -> Floats:
        return np.maximum(_at(self.run.end, z), self.transom)

    def stem(self, z: Floats) -> Floats:
        stem = _at(self.entrance.end, z)
        return np.maximum(stem, self.bulb.nose(z)) if self.bulb else stem

    def half_breadths(self, x: Floats, z: Floats) -> Floats:
        y = self._midship_section(z) * self.run.share_of_breadth(x, z) * self.entrance.share_of_breadth(x, z)
        # Adding cubes leaves a fillet where the bulb meets the bow.
        return np.cbrt(y**3 + self.bulb.half_breadths(x, z) ** 3) if self.bulb else y

    def _midship_section(self, z: Floats) -> Floats:
        """A straight floor, a circular bilge tangent to it, and a vertical side."""
        radius, side = self.bilge_radius, self.breadth / 2
        slope = np.arctan2(self.rise_of_floor, side)
        centre = (side - radius) * np.tan(slope) + radius / np.cos(slope)
        bilge: Floats = side - radius + np.sqrt(radius**2 - np.clip(centre - z, 0, radius) ** 2)
        if not self.rise_of_floor:
            return bilge
        return np.where(z < centre - radius * np.cos(slope), z / np.tan(slope), bilge)
