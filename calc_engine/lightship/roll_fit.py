"""Least squares on any number of periods of roll.

With weights m at offset x and at d above G, T² = 4π²·(I + m·x² + m·κ·d²) / (g·(Δ·GM − m·d)). Birmingham holds the
boat's own inertia constant while G moves, which gives κ = (1 − m/Δ)². For a rigid body κ = 1 − m/Δ. Periods give κ,
so the two models fit equally well, agree on Δ·GM, and differ about twofold in Δ.
"""

from collections.abc import Callable
from dataclasses import astuple, dataclass

import numpy as np
import scipy

from calc_engine.geometry.mesh import Floats
from calc_engine.lightship.estimate import Estimate, coverage_factor
from calc_engine.lightship.nine_stages import PENDULUM
from calc_engine.solvers import least_squares

# The power of 1 − m/Δ in κ.
PUBLISHED, RIGID_BODY = 2, 1
KNOWN_SPREAD = 1e9


@dataclass(frozen=True)
class Boat:
    """With the weights on the centreline at G. `stiffness` is Δ·GM, and `share` is m/Δ."""

    stiffness: float
    inertia: float
    height_of_g: float
    share: float

    def periods(self, weights: float, offsets: Floats, heights: Floats, power: int) -> Floats:
        rise = heights - self.height_of_g
        inertia = self.inertia + weights * (offsets**2 + (1 - self.share) ** power * rise**2)
        # The floors only keep a wild trial of the search finite.
        periods: Floats = np.sqrt(
            np.maximum(inertia, 1e-12) / np.maximum(self.stiffness - weights * rise, 1e-12) / PENDULUM
        )
        return periods

    def slopes(self, weights: float, offsets: Floats, heights: Floats, power: int) -> Floats:
        """Of each period against the four values."""
        rise, periods = heights - self.height_of_g, self.periods(weights, offsets, heights, power)
        by_inertia = 1 / (2 * PENDULUM * periods * np.maximum(self.stiffness - weights * rise, 1e-12))
        by_stiffness = -PENDULUM * periods**2 * by_inertia
        by_height = weights * (by_stiffness - 2 * (1 - self.share) ** power * rise * by_inertia)
        by_share = -weights * power * (1 - self.share) ** (power - 1) * rise**2 * by_inertia
        return np.column_stack([by_stiffness, by_inertia, by_height, by_share])


@dataclass(frozen=True)
class Fit:
    """`spread` is the standard deviation of one period, and `factor` turns it into an interval of 95%."""

    boat: Boat
    residuals: Floats
    covariance: Floats
    spread: float
    factor: float

    def estimate(self, quantity: Callable[[Boat], float]) -> Estimate:
        values = np.array(astuple(self.boat))
        # Every quantity is linear in each value alone, so a whole step gives its slope exactly.
        gradient = np.array([quantity(Boat(*trial)) for trial in values + np.eye(4)]) - quantity(self.boat)
        return Estimate.within(
            quantity(self.boat), self.factor * np.sqrt(max(gradient @ self.covariance @ gradient, 0.0))
        )


def unit_covariance(boat: Boat, weights: float, offsets: Floats, heights: Floats, power: int, free: int = 4) -> Floats:
    """Of the boat's values, for periods with a variance of one. With three `free`, the share is known."""
    slopes = boat.slopes(weights, offsets, heights, power)
    covariance = np.zeros((4, 4))
    inverse = np.linalg.inv(np.linalg.qr(slopes[:, :free], mode="r"))
    covariance[:free, :free] = inverse @ inverse.T
    return covariance


def _first_guess(
    weights: float, offsets: Floats, heights: Floats, periods: Floats, power: int, share: float | None
) -> Boat:
    """Multiplied out, the equation is linear in four combinations of the unknowns."""
    level, ratio = heights.mean(), PENDULUM * periods**2
    rise = heights - level
    columns, known = [ratio, -np.ones_like(rise), rise], weights * (offsets**2 + ratio * rise)
    if share is None:
        *found, curvature = np.linalg.lstsq(np.column_stack([*columns, -weights * rise**2]), known)[0]
        curvature = max(curvature, 0.01)
    else:
        curvature = (1 - share) ** power
        found = list(np.linalg.lstsq(np.column_stack(columns), known + weights * curvature * rise**2)[0])
    centre = found[2] / (2 * weights * curvature)
    inertia = found[1] - weights * curvature * centre**2
    return Boat(found[0] - weights * centre, inertia, level + centre, 1 - curvature ** (1 / power))


def timing_spread(residuals: Floats, unknowns: int, stated: float | None, floor: float) -> tuple[float, float]:
    """The standard deviation of a period and its coverage factor. A stated one holds unless the scatter belies it."""
    freedom = len(residuals) - unknowns
    squares = float(residuals @ residuals)
    if stated and squares <= stated**2 * scipy.special.chdtri(freedom, 0.01):
        return max(stated, floor), coverage_factor(KNOWN_SPREAD)
    return max(np.sqrt(squares / freedom), floor), coverage_factor(freedom)


def fit_boat(
    weights: float,
    readings: Floats,
    power: int,
    displacement: float | None = None,
    timing_error: float | None = None,
    least_error: float = 0.0,
) -> Fit:
    """`readings` has columns of offset, height and period. Raises LinAlgError if they do not settle the unknowns."""
    offsets, heights, periods = readings.T
    share = weights / displacement if displacement else None
    start = np.array(astuple(_first_guess(weights, offsets, heights, periods, power, share)))
    free = 4 if share is None else 3

    def misfit(values: Floats) -> Floats:
        return periods - Boat(*values, *start[free:]).periods(weights, offsets, heights, power)

    def slopes(values: Floats) -> Floats:
        return -Boat(*values, *start[free:]).slopes(weights, offsets, heights, power)[:, :free]

    # The first guess is close for any real boat, so a search that wanders is on periods that fit none.
    solution = least_squares(misfit, start[:free], slopes, method="lm", x_scale="jac", xtol=1e-10, max_nfev=40)
    if not solution.success:
        raise np.linalg.LinAlgError
    boat = Boat(*map(float, (*solution.x, *start[free:])))
    spread, factor = timing_spread(solution.fun, free, timing_error, least_error)
    covariance = spread**2 * unit_covariance(boat, weights, offsets, heights, power, free)
    if not np.isfinite(covariance).all():
        raise np.linalg.LinAlgError
    return Fit(boat, solution.fun, covariance, spread, factor)
