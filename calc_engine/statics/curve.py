"""The GZ curve at free trim, and what is read from it. Nothing here depends on the heels that are printed."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry.kernel import MOMENT_SLOPE, SOLVED, STATUS
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.solid import NUDGE
from calc_engine.statics import cubics
from calc_engine.statics.branch import LEVER_TOLERANCE, Branch, CarriedBranch
from calc_engine.statics.cubics import ANGLE, GRAIN, LEVER
from calc_engine.statics.floating import FINE_TOLERANCE, Floating, Position

STARBOARD, PORT = 1, -1
SIDE_NAMES = {STARBOARD: "starboard", PORT: "port"}
# Searches solve the curve this far ahead at a time.
STRIDE = 20.0
# An upright lever under this share of the breadth is the rounding of a symmetrical mesh.
BALANCED = 1e-8
# A share of the breadth. The slope of GZ changes by more than this at the least heel only if a surface lies on a flat.
JUMP = 1e-4

Lever = float | Callable[[Floats], Floats]

_NO_POINTS = np.empty((0, 3))
_MIRROR = np.array([-1.0, -1.0, 1.0, 1.0, -1.0, 1.0, -1.0])


class Curve:
    """Angles are degrees towards `side`, and may be negative. GZ is positive when it turns her back from that side.

    The starboard view therefore has the project's own signs. The curve is solved only as far as it is used. Asking
    for an angle at which she has no trim equilibrium raises NoEquilibriumError; `reach` tells beforehand.
    """

    def __init__(
        self,
        floating: Floating,
        like: "Curve | None" = None,
        start: Floats | None = None,
        tolerance: float = LEVER_TOLERANCE,
    ) -> None:
        """`like` saves most of the work. It must be the same system but for the centre of gravity.

        `start` is her row upright, if that has been solved.
        `tolerance` is that of the cubics, as a share of the breadth.
        """
        self.floating, self.side = floating, STARBOARD
        self._branches: dict[int, Branch]
        if like is None:
            row = floating.solve(np.zeros(1), start, FINE_TOLERANCE)[0]
            self._branches = {side: Branch(floating, side, row, tolerance) for side in (STARBOARD, PORT)}
        else:
            row = floating.carry_over(like.floating, like._branches[STARBOARD].rows[:1])[0]
            self._branches = {side: CarriedBranch(floating, source, row) for side, source in like._branches.items()}
        self._jump: float = like._jump if like else _jump_in_slope(floating, row)
        upright = floating.position(row)
        self.upright = replace(upright, slope=upright.slope + self._jump) if self._jump else upright

    @property
    def converged(self) -> bool:
        """False once the solver has given up at some heel, which is not the same as her sinking there."""
        return not any(b.stopped and b.stopped.status == "not_converged" for b in self._branches.values())

    def towards(self, side: int) -> "Curve":
        """A view of the same curve; both share what is solved."""
        view = object.__new__(Curve)
        view.__dict__.update(self.__dict__, side=side)
        return view

    def reach(self, angle: float) -> float:
        """`angle`, or as far towards it as she can be heeled and still float."""
        return math.copysign(self._branch(angle).extend(abs(angle)), angle)

    def gz(self, angle: float) -> float:
        lever = np.empty((2, 1))
        cubics.interpolate(self._knots(angle, angle), np.array([angle], dtype=float), lever)
        return float(lever[0, 0])

    def levers(self, angles: ArrayLike) -> Floats:
        """Interpolated between the solved positions, to 0.02 mm for every 10 m of breadth."""
        angles = np.array(angles, dtype=float, order="C")
        levers = np.empty((2, angles.size))
        if angles.size:
            cubics.interpolate(self._knots(angles.min(), angles.max()), angles.ravel(), levers)
        return levers[0].reshape(angles.shape)

    def position(self, angle: float) -> Position:
        """Solved afresh at exactly this angle. Its heel and GZ have the project's signs, whatever the view."""
        branch = self._branch(angle)
        branch.require(abs(angle))
        heel, start = np.radians([self.side * angle + 0.0]), branch.nearest_rows(np.array([abs(angle)]))
        return self.floating.position(self.floating.solve(heel, start, FINE_TOLERANCE)[0])

    def table(self, angles: ArrayLike) -> list[Position | None]:
        """Positions for printing; None where she cannot float."""
        angles = np.asarray(angles, dtype=float)
        positions: list[Position | None] = [None] * len(angles)
        for sign in (1, -1):
            branch, outwards = self._branch(sign), sign * angles
            reach = branch.extend(outwards.max(initial=0.0))
            chosen = np.flatnonzero((outwards >= 0) & (outwards <= reach))
            heels = np.radians(self.side * angles[chosen])
            for index, row in zip(
                chosen, self.floating.solve(heels, branch.nearest_rows(outwards[chosen])), strict=True
            ):
                positions[index] = self.floating.position(row) if row[STATUS] == SOLVED else None
        return positions

    def area(self, start: float, stop: float) -> float:
        """In m·rad; what lies below the axis counts as negative."""
        if stop < start:
            return -self.area(stop, start)
        return math.radians(cubics.area(self._knots(start, stop), float(start), float(stop)))

    def maximum(self, start: float, stop: float) -> tuple[float, float]:
        """The angle and size of the greatest GZ from `start` to `stop`."""
        found: tuple[float, float] = cubics.maximum(self._knots(start, stop), float(start), float(stop))
        return found

    def rises_to(self, lever: Lever, start: float, stop: float) -> float | None:
        """The first angle at which GZ is at or above a heeling lever: a number, or a smooth function of angles."""
        found = self._first(start, stop, -1.0, lever, _NO_POINTS)
        return found[0] if found else None

    def falls_to(self, lever: Lever, start: float, stop: float) -> float | None:
        """The first angle past `start` at which GZ drops below the lever. She may be in balance at `start`."""
        begin = min(start + GRAIN / 2, stop)
        found = self._first(begin, stop, 1.0, lever, _NO_POINTS)
        return None if found is None else start if found[0] == begin else found[0]

    def immersion(self, points: ArrayLike, start: float, stop: float) -> tuple[float, int] | None:
        """The first angle at which one of the points is under water, and which point."""
        points = np.array(points, dtype=float, order="C").reshape(-1, 3)
        return self._first(start, stop, float(self.side), 0.0, points) if len(points) else None

    def immersions(self, points: ArrayLike, stop: float) -> list[float | None]:
        """For each point, the first angle from upright at which it is under water, if by `stop` and within reach."""
        points = np.array(points, dtype=float, order="C").reshape(-1, 1, 3)
        if not len(points) or not (stop := self.reach(stop)):
            return [None] * len(points)
        knots = self._knots(0.0, stop)
        angles = (cubics.first(knots, 0.0, stop, float(self.side), 0.0, point)[0] for point in points)
        return [None if math.isnan(angle) else angle for angle in angles]

    def equilibrium(self) -> Position:
        """Where she comes to rest from upright: listed, or lolling (to starboard if she could go either way)."""
        balanced = abs(self.upright.gz) <= BALANCED * self.floating.breadth
        if balanced and self.upright.slope > 0:
            return self.upright
        view = self.towards(STARBOARD if balanced or self.upright.gz < 0 else PORT)
        angle = view.rises_to(0.0, GRAIN if balanced else 0.0, 90.0)
        if angle is None:
            raise NoEquilibriumError("capsizes", f"She has no righting lever up to 90° to {SIDE_NAMES[view.side]}.")
        for _ in range(4):
            position = view.position(angle)
            step = math.degrees(view.side * position.gz / position.slope) if position.slope > 0 else 0.0
            if not 1e-7 < abs(step) < GRAIN:
                break
            angle -= step
        return position

    def _branch(self, angle: float) -> Branch:
        return self._branches[self.side if angle >= 0 else -self.side]

    def _knots(self, start: float, stop: float) -> Floats:
        """Solved from `start` to `stop` at least, in this view's signs."""
        near, far = self._branches[self.side], self._branches[-self.side]
        if stop > 0 or start >= 0:
            near.require(stop)
        if start >= 0:
            return near.knots
        far.require(-start)
        return np.concatenate([far.knots[:0:-1] * _MIRROR, near.knots])

    def _first(self, start: float, stop: float, sign: float, lever: Lever, points: Floats) -> tuple[float, int] | None:
        """Look through what is solved already, and then a stride further at a time."""
        near = self._branches[self.side]
        while start <= stop:
            wanted = min(max(near.reach, (math.floor(start / STRIDE + 1e-9) + 1) * STRIDE), stop)
            end = max(near.extend(wanted), start) if wanted > 0 else wanted
            knots = self._knots(start, end)
            level = 0.0 if callable(lever) else float(lever)
            angle, point = cubics.first(_less(knots, lever), float(start), float(end), sign, level, points)
            if not math.isnan(angle):
                return angle, point
            if end < wanted:
                near.require(wanted)
            if end >= stop:
                break
            start = end
        return None


def _jump_in_slope(floating: Floating, upright: Floats) -> float:
    """From the solver's slope upright to that with which GZ really starts, on the lesser side."""
    rows = floating.solve(np.radians([NUDGE, -NUDGE]), np.array([upright, upright]), FINE_TOLERANCE)
    jump = float(rows[:, MOMENT_SLOPE].min() - upright[MOMENT_SLOPE]) / floating.reference_displacement
    return jump if (rows[:, STATUS] == SOLVED).all() and abs(jump) > JUMP * floating.breadth else 0.0


def _less(knots: Floats, lever: Lever) -> Floats:
    """The curve with a varying lever taken off it."""
    if not callable(lever):
        return knots
    step, knots = 1e-3, knots.copy()
    before, at, after = lever((knots[:, ANGLE] + np.array([[-step], [0.0], [step]])).ravel()).reshape(3, -1)
    knots[:, LEVER] -= at
    knots[:, LEVER + 1] -= (after - before) / (2 * step)
    return knots
