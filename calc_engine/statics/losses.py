"""Losses of righting moment that stand in for moving liquids (IACS UI LL61 7.2.2, 7.2.3 and worst cases)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.geometry.kernel import HEEL, PIVOTS
from calc_engine.geometry.mesh import Floats
from calc_engine.statics import cubics

_ONE_SIDE = np.concatenate([[0.125, 0.25, 0.5, 1, 1.5, 2, 3, 4], np.arange(5, 100, 2.5), np.arange(100, 181, 5)])
TABLE_HEELS = np.concatenate([-_ONE_SIDE[::-1], [0.0], _ONE_SIDE])
_NO_KNOTS = np.empty((0, 3))


def k_coefficient(heel: ArrayLike, breadth_to_height: ArrayLike) -> Floats:
    """LL61 8, with the sign of the heel (degrees).

    Its second formula fails once the surface leaves the tank's top and bottom again, near 180°. Equation 20 of
    Couser, "On the Effect of Tank Free Surfaces on Vessel Static Stability", takes over there.
    """
    ratio = np.asarray(breadth_to_height, dtype=float)
    angle = np.radians(np.asarray(heel, dtype=float))
    sin, cos = np.abs(np.sin(angle)), np.cos(angle)
    with np.errstate(divide="ignore", invalid="ignore"):
        on_sides = sin / 12 * (1 + (sin / cos) ** 2 / 2) * ratio
        on_top = cos / 8 + sin / (8 * ratio) - cos / (12 * ratio**2) * (1 + (cos / sin) ** 2 / 2)
    inverted = sin / (4 * ratio) - on_sides
    k: Floats = np.sign(np.sin(angle)) * np.where(
        cos >= ratio * sin, on_sides, np.where(-cos >= ratio * sin, inverted, on_top)
    )
    return k


@dataclass(frozen=True, eq=False)
class Loss:
    """A sum of three kinds of moment, in t·m.

    `inertia` acts with the sine of the heel. `k_tanks` are pairs of v·b·ρ·√δ and b/h. `table` has two rows,
    moments and their slopes, at `TABLE_HEELS`.
    """

    inertia: float = 0.0
    k_tanks: tuple[tuple[float, float], ...] = ()
    table: Floats | None = None

    def __bool__(self) -> bool:
        return bool(self.inertia or self.k_tanks or self.table is not None)

    @classmethod
    def of(cls, losses: Sequence["Loss"]) -> "Loss":
        """Their sum."""
        tables = [loss.table for loss in losses if loss.table is not None]
        k_tanks = tuple([tank for loss in losses for tank in loss.k_tanks])
        return cls(sum([loss.inertia for loss in losses]), k_tanks, sum(tables[1:], tables[0]) if tables else None)

    def __add__(self, other: "Loss") -> "Loss":
        return Loss.of([self, other])

    def __truediv__(self, parts: int) -> "Loss":
        k_tanks = tuple((factor / parts, ratio) for factor, ratio in self.k_tanks)
        return Loss(self.inertia / parts, k_tanks, None if self.table is None else self.table / parts)

    def at(self, heels: Floats) -> tuple[Floats, Floats]:
        """The moment and its slope at heels in radians."""
        rows = np.zeros((len(heels), PIVOTS))
        rows[:, HEEL] = heels
        moment, slope = self.levers(rows, -1.0)
        return moment, slope

    def levers(self, rows: Floats, displacement: float) -> Floats:
        """Two rows: the moment of each of the solver's rows less this loss, and its slope, both over `displacement`."""
        found = np.empty((2, len(rows)))
        cubics.levers(rows, float(self.inertia), self._knots, float(displacement), found)
        if self.k_tanks:
            factors, ratios = np.transpose(self.k_tanks)
            step, heels = 1e-6, rows[:, HEEL]
            before, at, after = (
                k_coefficient(np.degrees([heels - step, heels, heels + step])[..., None], ratios) @ factors
            )
            found -= np.array([at, (after - before) / (2 * step)]) / displacement
        return found

    @cached_property
    def _knots(self) -> Floats:
        if self.table is None:
            return _NO_KNOTS
        return np.column_stack([TABLE_HEELS, self.table[0], np.radians(self.table[1])])
