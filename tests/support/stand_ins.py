"""Real boxes whose GZ curves are drawn by the test, so that a quantity can be put exactly at a rule's limit."""

import copy
import math
from dataclasses import replace

import numpy as np
from pytest import approx

from calc_engine.geometry.plane import Plane
from calc_engine.statics.curve import GRAIN, STARBOARD
from calc_engine.statics.loading import load
from calc_engine.statics.residual import Flooded
from calc_engine.statics.stability import Stability
from tests.support.ships import barge

DEGREE = math.radians(1)
# Its areas are 2, 3, 4.5 and 4 m·deg from 0° to 20°, 30°, 40° and 60°, where it vanishes.
AMPLE = {20: 0.2, 30: 0.4, 35: 0.5, 40: 0.4, 60: 0.0, 180: -2.4}


def exactly(value):
    return approx(value, rel=1e-9, abs=1e-11)


class DrawnCurve:
    """Straight between `levers`, which are by degrees past `rest`; short of it, the same turned over unless given.

    She has no trim, and every waterline passes through the centreline at her upright draught.
    """

    converged = True

    def __init__(self, real, levers, rest=0.0):
        points = {0: 0.0} | {-angle: -lever for angle, lever in levers.items()} | levers
        self._angles = np.array(sorted(points)) + rest
        self._levers = np.array([points[angle] for angle in sorted(points)])
        self.floating, self.side, self._rest = real.floating, STARBOARD, rest
        self.upright = replace(real.upright, waterplane=Plane(round(real.upright.waterplane.offset, 9)))

    def towards(self, side):
        view = copy.copy(self)
        view.side = side
        return view

    def reach(self, angle):
        return angle

    def levers(self, angles):
        return self.side * np.interp(self.side * np.asarray(angles), self._angles, self._levers)

    def gz(self, angle):
        return float(self.levers(angle))

    def position(self, angle):
        offset = self.upright.waterplane.offset * math.cos(angle * DEGREE)
        return replace(self.upright, waterplane=Plane(offset, self.side * angle), gz=self.side * self.gz(angle))

    def equilibrium(self):
        return self.position(self.side * self._rest)

    def area(self, start, stop):
        angles = self._between(*sorted((start, stop)))
        return math.copysign(DEGREE, stop - start) * float(np.trapezoid(self.levers(angles), angles))

    def maximum(self, start, stop):
        angle = float(max(self._between(start, stop), key=self.gz))
        return angle, self.gz(angle)

    def rises_to(self, lever, start, stop):
        return self._first(lever, start, stop, np.greater_equal)

    def falls_to(self, lever, start, stop):
        begin = min(start + GRAIN / 2, stop)
        found = self._first(lever, begin, stop, np.less)
        return start if found == begin else found

    def immersion(self, points, start, stop):
        draught = self.upright.waterplane.offset
        angles = [round(math.atan2(z - draught, -self.side * y) / DEGREE, 9) for _, y, z in np.reshape(points, (-1, 3))]
        return min(((max(angle, start), at) for at, angle in enumerate(angles) if angle <= stop), default=None)

    def _between(self, start, stop):
        return np.unique(np.clip([start, stop, *(self.side * self._angles)], start, stop))

    def _first(self, lever, start, stop, is_past):
        def excess(angles):
            return self.levers(angles) - (lever(angles) if callable(lever) else lever)

        angles = self._between(start, stop)
        for _ in range(7):
            if start > stop or not (past := is_past(excess(angles), 0.0)).any():
                return None
            if not (at := past.argmax()):
                return float(angles[0])
            angles = np.linspace(angles[at - 1], angles[at], 200)
        return round(float(angles[0]), 11)


def at_heel(angle, side=STARBOARD):
    """The point on the side of the usual barge that goes under at that heel."""
    return [30, -6 * side, 4 + 6 * math.tan(angle * DEGREE)]


def opening(angle, kind="unprotected", side=STARBOARD):
    return {"name": f"{kind} {angle} {side}".strip(), "at": at_heel(angle, side), "kind": kind}


def outline(length=60, height=10):
    return [{"name": "Side", "points": [[0, 0], [length, 0], [length, height], [0, height]]}]


def intact(levers=AMPLE, rest=0.0, gm=None, correction=0.0, floods=None, condition=None, **keys):
    """The stability and the condition of a barge. `gm` is fluid, and `floods` is the downflooding angle."""
    if floods is not None:
        keys["openings"] = [opening(floods, side=side) for side in (1, -1)]
    ship = barge(conditions=[{"name": "Test", **(condition or {})}], **keys)
    stability = Stability(load(ship, ship.vessel.conditions[0]))
    stability.gm_solid = stability.gm_solid if gm is None else gm + correction
    stability.free_surface_correction = correction
    stability.curve = DrawnCurve(stability.curve, levers, rest)
    stability.sides = {at: replace(side, curve=stability.curve.towards(at)) for at, side in stability.sides.items()}
    return stability, ship.vessel.conditions[0]


def judged(clauses, stability, condition):
    """By the last part of each criterion's id."""
    return {clause.criterion.id.split(".")[-1]: clause.evaluate(stability, condition) for clause in clauses}


def limits(results):
    return {name: result.required for name, result in results.items()}


def actuals(results):
    return {name: result.actual for name, result in results.items()}


def flooded(levers=AMPLE, rest=5.0, **keys):
    ship = barge(**keys)
    found = Flooded(ship, load(ship, ship.vessel.conditions[0]).floating(), ())
    found.curve = DrawnCurve(found.curve, levers, rest)
    return found
