"""An office's own criteria, built from the quantities that the built-in ones use."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from calc_engine.model import Condition
from calc_engine.model.intact import CriteriaSet, HeelingLever, OwnCriterion
from calc_engine.rules.clause import Clause, MissingInputError, shared
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.intact.heeling import HeelingArm, crowd_of, crowding_arm, heel_under, turning_arm
from calc_engine.rules.intact.is2008_weather import wind_of
from calc_engine.solvers import minimize_scalar
from calc_engine.statics.curve import GRAIN
from calc_engine.statics.stability import GREATEST_HEEL, Side, Stability

UNITS = {"area": "m·rad", "max_gz": "m", "gz": "m", "gm": "m", "freeboard": "m", "area_ratio": "", "lever_ratio": ""}
UPSIDE_DOWN = 180.0
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def own_clauses(criteria: CriteriaSet) -> list[Clause]:
    return [_clause(criteria.name, own) for own in criteria.criteria]


def _slug(name: str) -> str:
    return re.sub(r"\W+", "_", name.lower()).strip("_")


def _clause(set_name: str, own: OwnCriterion) -> Clause:
    criterion = Criterion(
        id=f"own.{_slug(set_name)}.{_slug(own.name)}",
        clause=own.clause or set_name,
        title=own.name,
        unit=UNITS.get(own.quantity, "°"),
        required=own.at_most if own.at_least is None else own.at_least,
        comparison="at_most" if own.at_least is None else "at_least",
    )

    def check(stability: Stability, condition: Condition) -> CriterionResult:
        if own.quantity == "gm":
            return criterion.judge(stability.gm_fluid)
        return criterion.on_worse_side(
            stability.sides.values(),
            lambda side: _judge(criterion, own, side, heeling_arm(own.lever, stability, condition, side)),
        )

    return Clause(criterion, check)


def heeling_arm(lever: HeelingLever | None, stability: Stability, condition: Condition, side: Side) -> HeelingArm:
    if lever is None:
        return HeelingArm(0.0)
    if lever.source == "wind":
        wind = shared(wind_of, stability, condition, False)
        arm = HeelingArm(wind.steady * (lever.pressure or wind.pressure) / wind.pressure)
    elif lever.source == "turning":
        arm = turning_arm(stability)
    elif lever.source == "crowding":
        arm = crowding_arm(crowd_of(stability, condition, side.curve.side), stability.displacement)
    else:
        arm = HeelingArm((lever.moment or 0.0) / stability.displacement)
    return replace(arm, upright=lever.factor * arm.upright, cosine_power=lever.cosine_power)


@dataclass(frozen=True)
class _Residual:
    """GZ less a heeling lever."""

    side: Side
    arm: HeelingArm

    def at(self, angle: float) -> float:
        return self.side.curve.gz(angle) - float(self.arm(angle))

    def area(self, start: float, stop: float) -> float:
        half = (stop - start) / 2
        heeling = math.radians(half) * float(_WEIGHTS @ self.arm(start + half * (1 + _NODES)))
        return self.side.curve.area(start, stop) - heeling

    def maximum(self, start: float, stop: float) -> tuple[float, float]:
        if not self.arm.cosine_power and not self.arm.rise:
            angle, lever = self.side.curve.maximum(start, stop)
            return angle, lever - self.arm.upright
        angles = np.linspace(start, stop, math.ceil((stop - start) / GRAIN) + 2)
        best = float(angles[np.argmax(self.side.curve.levers(angles) - self.arm(angles))])
        bounds = (max(best - GRAIN, start), min(best + GRAIN, stop))
        angle = max(best, float(minimize_scalar(lambda angle: -self.at(angle), bounds=bounds).x), key=self.at)
        return angle, self.at(angle)

    def end(self, rest: float, stop: float) -> float:
        """Where it vanishes, or `stop`."""
        if not self.arm.upright and not self.arm.rise:
            vanishing = self.side.vanishing_angle(stop)
        elif (begins := self.side.curve.rises_to(lambda angles: self.arm(angles) + 1e-9, rest, stop)) is None:
            return min(rest, stop)
        else:
            vanishing = self.side.curve.falls_to(self.arm, begins, stop)
        return stop if vanishing is None else vanishing


def _judge(criterion: Criterion, own: OwnCriterion, side: Side, arm: HeelingArm) -> CriterionResult:
    if own.quantity in ("downflooding_angle", "deck_edge_angle"):
        return _judge_immersion(criterion, own, side)
    # The nudge takes a ship that is balanced upright with negative GM on to her angle of loll.
    rest = heel_under(side.curve, replace(arm, upright=arm.upright + 1e-7))
    if rest is None:
        return criterion.without_value("fail", f"GZ never reaches {'the heeling lever' if own.lever else 'zero'}.")
    flooded = side.until_flooded(UPSIDE_DOWN) if own.until_flooded else UPSIDE_DOWN
    residual, quantity = _Residual(side, arm), own.quantity
    if quantity in ("heel", "freeboard"):
        if rest > flooded:
            return criterion.without_value("fail", f"She floods at {flooded:.1f}°, before she comes to rest.")
        freeboard = side.curve.position(rest).waterplane.height_of(side.ship.deck_edge).min()
        return criterion.judge(rest if quantity == "heel" else float(freeboard))
    if quantity in ("range", "vanishing_angle"):
        end = residual.end(rest, flooded)
        actual = end if quantity == "vanishing_angle" else max(end - max(rest, 0.0), 0.0)
        return criterion.judge(actual, note="Ended by downflooding." if end == flooded < UPSIDE_DOWN else "")
    start = own.start if own.start is not None else max(rest, 0.0) if own.lever else 0.0
    if start > flooded:
        return criterion.without_value("fail", f"She floods at {flooded:.1f}°, before {start:.1f}°.")
    if quantity == "gz":
        return criterion.judge(residual.at(start))
    stop = max(residual.end(rest, min(flooded, GREATEST_HEEL)) if own.stop is None else min(own.stop, flooded), start)
    return _judge_span(criterion, quantity, residual, rest, start, stop)


def _judge_span(
    criterion: Criterion, quantity: str, residual: _Residual, rest: float, start: float, stop: float
) -> CriterionResult:
    curve, note = residual.side.curve, f"From {start:.1f}° to {stop:.1f}°."
    if quantity == "area":
        return criterion.judge(residual.area(start, stop), note=note)
    if quantity in ("max_gz", "angle_of_max_gz"):
        angle, lever = residual.maximum(start, stop)
        return criterion.judge(lever if quantity == "max_gz" else angle, note=note)
    if quantity == "area_ratio":
        part, whole = residual.area(start, stop), curve.area(0.0, stop)
    else:
        part, whole = float(residual.arm(rest)), curve.maximum(start, stop)[1]
    if whole <= 0:
        return criterion.without_value("fail", f"She has no positive stability up to {stop:.1f}°.")
    return criterion.judge(part / whole, note=note)


def _judge_immersion(criterion: Criterion, own: OwnCriterion, side: Side) -> CriterionResult:
    flooding = own.quantity == "downflooding_angle"
    if flooding and not any(opening.kind == "unprotected" for opening in side.ship.vessel.openings):
        raise MissingInputError("Enter the vessel's unprotected openings.")
    angle = side.downflooding_angle if flooding else side.deck_edge_angle
    return criterion.judge(GREATEST_HEEL, note="Not reached by 90°.") if angle is None else criterion.judge(angle)
