"""A level surface, seen from the ship."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.geometry.kernel import Axes, Vector, earth_axes, lowest
from calc_engine.geometry.mesh import Floats


@dataclass(frozen=True)
class Plane:
    """The points with up · point = offset, for a ship at `heel` (to starboard) and `trim_angle` (by the stern)."""

    offset: float
    heel: float = 0.0
    trim_angle: float = 0.0

    @classmethod
    def at_draughts(cls, aft: float, forward: float, length: float, heel: float = 0.0) -> "Plane":
        """Through the centreline at height `aft` at x = 0 and `forward` at x = `length`."""
        trim_angle = math.atan((aft - forward) * math.cos(math.radians(heel)) / length)
        return cls(aft * math.cos(math.radians(heel)) * math.cos(trim_angle), heel, math.degrees(trim_angle))

    @property
    def axes(self) -> Axes:
        """The earth's vertical, and its horizontal axes forward and to port."""
        axes: Axes = earth_axes(math.radians(self.heel), math.radians(self.trim_angle))
        return axes

    @property
    def up(self) -> Vector:
        return self.axes[0]

    def height_of(self, points: ArrayLike) -> Floats:
        """How far each point lies above the plane."""
        heights: Floats = np.asarray(points, dtype=float) @ self.up - self.offset
        return heights

    def lowest(self, points: Floats) -> tuple[float, int]:
        """How far the lowest of (n, 3) points lies above the plane, and which it is. With no points that is inf."""
        height, which = lowest(points, math.radians(self.heel), math.radians(self.trim_angle))
        return height - self.offset, which

    def z_at(self, x: float, y: float = 0.0) -> float:
        """The draught at a place. It has no meaning near 90° of heel."""
        up = self.up
        return (self.offset - up[0] * x - up[1] * y) / up[2]
