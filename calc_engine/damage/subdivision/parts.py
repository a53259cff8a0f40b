"""The part of a space between bulkheads and decks, as what is left of its faces.

The cuts are never closed. They are square to x or z, so they add no corner and, summed along y, no volume.
"""

from functools import cached_property

import numpy as np

from calc_engine.geometry.mesh import Floats


class Part:
    def __init__(self, triangles: Floats) -> None:
        self.triangles, self.corners = triangles, triangles.reshape(-1, 3)

    @cached_property
    def ends(self) -> dict[int, tuple[float, float]]:
        """The least and greatest x and z, by axis."""
        return {axis: (float(self.corners[:, axis].min()), float(self.corners[:, axis].max())) for axis in (0, 2)}

    @cached_property
    def volume(self) -> float:
        (xa, ya, za), (xb, yb, zb), (xc, yc, zc) = self.triangles.transpose(1, 2, 0)
        return float((ya + yb + yc) @ ((zb - za) * (xc - xa) - (xb - xa) * (zc - za))) / 6

    @property
    def plan(self) -> Floats:
        """Each x and y at which it has a corner, once."""
        points: Floats = np.unique(self.corners[:, 0] + 1j * self.corners[:, 1]).view(float).reshape(-1, 2)
        return points

    def between(self, axis: int, low: float, high: float) -> "Part":
        least, most = self.ends[axis]
        if low <= least and most <= high:
            return self
        if most <= low or high <= least:
            return Part(self.triangles[:0])
        triangles = _above(self.triangles, self.triangles[:, :, axis] - low) if least < low else self.triangles
        return Part(_above(triangles, high - triangles[:, :, axis]) if most > high else triangles)


def _above(triangles: Floats, heights: Floats) -> Floats:
    """What lies where `heights`, given at the corners, are positive."""
    first, second, third = (heights > 0).T
    crossing = np.flatnonzero((first != second) | (first != third))
    alone = np.where(first[crossing] == second[crossing], 2, np.where(first[crossing] == third[crossing], 1, 0))
    turned = crossing[:, None], (alone[:, None] + np.arange(3)) % 3
    (a, b, c), (ha, hb, hc) = triangles[turned].transpose(1, 0, 2), heights[turned].T[:, :, None]
    on_b, on_c, tip = a + ha / (ha - hb) * (b - a), a + ha / (ha - hc) * (c - a), ha[:, 0] > 0
    pieces = ((a, on_b, on_c), tip), ((on_b, b, c), ~tip), ((on_b, c, on_c), ~tip)
    return np.concatenate([triangles[first & second & third], *(np.stack(own, axis=1)[kept] for own, kept in pieces)])
