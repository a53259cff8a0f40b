"""The solved positions from upright to one side, added as they are needed and refined until the curve is converged."""

import math

import numpy as np

from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.kernel import HEEL, OFFSET, OFFSET_SLOPE, SOLVED, STATUS, TRIM, TRIM_SLOPE
from calc_engine.geometry.mesh import Floats
from calc_engine.statics import cubics
from calc_engine.statics.floating import Floating, failure

STEP = 10.0
NARROWEST = math.radians(0.02)
# A panel is halved until its cubic predicts the middle to this share of the breadth. The middle is then kept too.
LEVER_TOLERANCE = 2e-6

_KNOT_COLUMNS = np.array([HEEL, HEEL, HEEL, TRIM, TRIM_SLOPE, OFFSET, OFFSET_SLOPE])
_DEGREE = math.radians(1)
_KNOT_SCALES = {s: np.array([s / _DEGREE, s, _DEGREE, 1, s * _DEGREE, 1, s * _DEGREE]) for s in (1, -1)}


class Branch:
    """Angles here run outwards from 0 to `reach`, and levers are positive when they right her.

    Panels start from fixed multiples of `STEP`, so the curve does not depend on what was asked of it first.
    `stopped` says why it cannot be followed past `reach`.
    """

    def __init__(self, floating: Floating, side: int, upright: Floats, tolerance: float = LEVER_TOLERANCE) -> None:
        self.floating, self.side, self.tolerance = floating, side, tolerance
        self.rows = upright[None]
        self.reach = 0.0
        self.stopped: NoEquilibriumError | None = None
        self._knots: Floats | None = None

    def extend(self, angle: float) -> float:
        """Solve as far as `angle` if that can be done. Returns how much of it is solved."""
        if min(angle, 180.0) > self.reach and not self.stopped:
            target = min(math.ceil(angle / STEP) * STEP, 180.0)
            heels = self.side * np.radians(np.arange((self.reach // STEP + 1) * STEP, target + 1, STEP))
            rows = self._to_last_position(self.floating.solve(heels, self.rows[-1]))
            self.rows = np.concatenate([self.rows[:-1], self._refined(np.concatenate([self.rows[-1:], rows]))])
            self.reach = math.degrees(abs(self.rows[-1, HEEL])) if self.stopped else target
            self._knots = None
        return min(angle, self.reach)

    def require(self, angle: float) -> None:
        if 0 < angle <= self.reach:
            return
        if self.extend(max(angle, 1e-6)) < min(angle, 180.0) - 1e-9 or len(self.rows) < 2:
            assert self.stopped is not None
            raise self.stopped

    @property
    def knots(self) -> Floats:
        """The table that `cubics` works on."""
        if self._knots is None:
            self._knots = self.rows.take(_KNOT_COLUMNS, axis=1)
            self._knots[:, 1], self._knots[:, 2] = self.floating.levers(self.rows)
            self._knots *= _KNOT_SCALES[self.side]
            self._knots[-1, 0] = self.reach
        return self._knots

    def nearest_rows(self, angles: Floats) -> Floats:
        return self.rows[np.abs(self.knots[:, :1] - angles).argmin(axis=0)]

    def _to_last_position(self, rows: Floats) -> Floats:
        """Drop the heels that failed, and close in on the last one at which she floats."""
        solved = rows[rows[:, STATUS] == SOLVED]
        if len(solved) == len(rows):
            return rows
        failed, last = rows[len(solved)], solved[-1] if len(solved) else self.rows[-1]
        found = list(solved)
        while abs(failed[HEEL] - last[HEEL]) > NARROWEST:
            row = self.floating.solve(np.array([(failed[HEEL] + last[HEEL]) / 2]), last)[0]
            if row[STATUS] == SOLVED:
                found.append(last := row)
            else:
                failed = row
        self.stopped = failure(failed)
        return np.reshape(found, (-1, rows.shape[1]))

    def _refined(self, rows: Floats) -> Floats:
        tolerance = self.tolerance * self.floating.breadth
        panels = np.arange(len(rows)).repeat(2)[1:-1].reshape(-1, 2)
        while len(panels):
            rows = np.concatenate([rows, self.floating.solve_between(rows, panels)])
            halves = np.empty((2 * len(panels), 2), dtype=np.int64)
            panels = halves[: cubics.halve(rows, *self.floating.levers(rows), panels, tolerance, NARROWEST, halves)]
        return self._until_failure(rows.take(np.abs(rows[:, HEEL]).argsort(), axis=0))

    def _until_failure(self, rows: Floats) -> Floats:
        for index in (rows[:, STATUS] != SOLVED).nonzero()[0][:1]:
            self.stopped = failure(rows[index])
            return rows[:index]
        return rows


class CarriedBranch(Branch):
    """A branch taken over from one with another centre of gravity, at a fraction of the cost of solving it."""

    def __init__(self, floating: Floating, source: Branch, upright: Floats) -> None:
        super().__init__(floating, source.side, upright, source.tolerance)
        self.source = source

    def extend(self, angle: float) -> float:
        if angle > self.reach and not self.stopped and self.source.extend(angle) > self.reach:
            carried = self.floating.carry_over(self.source.floating, self.source.rows[len(self.rows) :])
            self.rows = np.concatenate([self.rows, self._until_failure(carried)])
            self.reach = math.degrees(abs(self.rows[-1, HEEL])) if self.stopped else self.source.reach
            self._knots = None
        # Where the source went down by one end, she may not.
        return super().extend(angle)
