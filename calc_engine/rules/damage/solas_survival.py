"""SOLAS II-1 regulation 7-2: the factor s. Each formula takes numbers or arrays of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.geometry.mesh import Floats

PASSENGER_HEELS, CARGO_HEELS = (7.0, 15.0), (25.0, 30.0)
# GZ that is kept in hand against the heeling moments.
SPARE_LEVER = 0.04


@dataclass(frozen=True)
class Target:
    """What one stage needs for s = 1. K falls from 1 to 0 over `heels`; at an intermediate stage it does so at once.

    `heeling_lever` is the greatest heeling moment over the displacement, or 0 where none applies.
    """

    lever: float
    range: float
    heels: tuple[float, float]
    heeling_lever: float = 0.0

    @classmethod
    def final(cls, passenger_ship: bool, roro_space: bool, heeling_lever: float) -> "Target":
        if not passenger_ship:
            return cls(0.12, 16.0, CARGO_HEELS)
        lever, extent = (0.20, 20.0) if roro_space else (0.12, 16.0)
        return cls(lever, extent, PASSENGER_HEELS, heeling_lever)

    @classmethod
    def intermediate(cls, passenger_ship: bool) -> "Target":
        most = (PASSENGER_HEELS if passenger_ship else CARGO_HEELS)[1]
        return cls(0.05, 7.0, (most, most))

    @property
    def ample_lever(self) -> float:
        """No greater GZ can raise s."""
        return max(self.lever, self.heeling_lever + SPARE_LEVER)

    def heel_factor(self, heel: ArrayLike) -> Floats:
        least, most = self.heels
        left = np.subtract(most, heel)
        return np.sqrt(_share(left / (most - least))) if most > least else np.where(left >= 0, 1.0, 0.0)

    def range_factor(self, extent: ArrayLike) -> Floats:
        return _share(np.divide(extent, self.range)) ** 0.25

    def lever_factor(self, lever: ArrayLike) -> Floats:
        return _share(np.divide(lever, self.lever)) ** 0.25

    def moment_factor(self, lever: ArrayLike) -> Floats:
        if not self.heeling_lever:
            return np.ones_like(lever, dtype=float)
        return _share(np.subtract(lever, SPARE_LEVER) / self.heeling_lever)

    def s(self, heel: ArrayLike, extent: ArrayLike, lever: ArrayLike) -> Floats:
        s = self.heel_factor(heel) * self.range_factor(extent) * self.lever_factor(lever)
        return s * self.moment_factor(lever) if self.heeling_lever else s


def _share(values: ArrayLike) -> Floats:
    held: Floats = np.minimum(np.maximum(values, 0.0), 1.0)
    return held


def passenger_moment(passengers: int, breadth: float) -> float:
    return 0.075 * passengers * 0.45 * breadth


def wind_moment(area: float, height_over_half_draught: float) -> float:
    return 120 * area * height_over_half_draught / 9806
