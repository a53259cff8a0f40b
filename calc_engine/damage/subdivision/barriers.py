"""The penetration b at which a damage reaches a space, as regulation 7-1.1.2 measures it on a curved shell."""

import numpy as np

from calc_engine.damage.shell import lower_edge, moulded_side
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.solid import Solid

_SLOPES = np.linspace(-1.0, 1.0, 17)
_ZOOMS = 7
# Stands for just aft and just forward of a corner of the waterline, where it may have a step.
_BESIDE = 1e-6


class Shell:
    """One side of the deepest waterline. `inwards` is the sign of y that leads into the ship from that side."""

    def __init__(self, hull: Solid, draught: float, inwards: int, breadth: float) -> None:
        self.inwards, self.side = inwards, moulded_side(hull, draught, inwards, breadth)
        self.centreline = self.side + breadth / 2
        self.outline = hull.segments((0, 0, 1), draught)[:, :, :2] * (1, inwards)


class Stretch:
    """The shell along one zone. Where the zone overhangs the waterline, the centreline stands for it."""

    def __init__(self, shell: Shell, aft: float, forward: float) -> None:
        corners = np.unique(np.clip(np.append(shell.outline[:, :, 0], (aft, forward)), aft, forward).round(5))
        xs = np.column_stack([corners[:-1] + _BESIDE, corners[1:] - _BESIDE]).ravel()
        depths = np.nan_to_num(np.maximum(lower_edge(shell.outline, xs), shell.side), posinf=shell.centreline)
        self._inwards, self._middle, self._length = shell.inwards, (aft + forward) / 2, forward - aft
        self._xs, self._depths = xs - self._middle, depths
        self._mean = float(np.trapezoid(depths, xs) / (xs[-1] - xs[0]))

    def penetration(self, points: Floats) -> float:
        """To the vertical plane that touches `points` from outboard, to the millimetre.

        The plane is turned until its mean distance from the shell is greatest, but b is never more than twice its
        least distance. That is concave in the plane's slope, so each look can close in on the best of the last.
        """
        xs, depths = points[:, 0] - self._middle, self._inwards * points[:, 1]
        best, span, b = 0.0, 2 * (np.ptp(depths) + np.ptp(self._depths) + abs(self._mean)) / self._length, 0.0
        for _ in range(_ZOOMS):
            slopes = best + span * _SLOPES
            middles = (depths - slopes[:, None] * xs).min(axis=1)
            least = middles - (self._depths - slopes[:, None] * self._xs).max(axis=1)
            distances = np.minimum(middles - self._mean, 2 * least)
            best, span, b = slopes[distances.argmax()], span / 8, float(distances.max())
        return max(round(b, 3), 0.0) + 0.0
