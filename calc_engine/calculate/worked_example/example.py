"""Chooses the condition for the worked example, and works it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.limiting_kg import LimitingKg
from calc_engine.calculate.rounded_tables import OutsideTablesError
from calc_engine.calculate.tables import CrossCurves, HydrostaticTable
from calc_engine.calculate.tank_tables import TankTables
from calc_engine.calculate.worked_example.by_hand import (
    HandCalculation,
    PermittedKg,
    cross_curve_levers,
    is_covered,
    permitted_kg,
    work_by_hand,
)
from calc_engine.errors import NoEquilibriumError
from calc_engine.rules.intact.assessment import load_with_allowances
from calc_engine.ship import Ship
from calc_engine.statics.curve import PORT, STARBOARD, Curve
from calc_engine.statics.losses import Loss


@dataclass(frozen=True)
class Tables:
    """What the master has to work from."""

    tanks: TankTables
    hydrostatics: HydrostaticTable
    cross_curves: CrossCurves | None
    limits: LimitingKg | None


@dataclass(frozen=True)
class LeverLine:
    """One heel, towards the side she lists. `gz` and `correction` are by the booklet's own free-surface method."""

    heel: float
    kn: float
    solid: float
    off_centre: float
    hand_correction: float
    correction: float | None
    gz: float | None

    @property
    def hand_gz(self) -> float:
        return round(self.kn - self.solid - self.off_centre - self.hand_correction, 3)


@dataclass(frozen=True)
class WorkedExample:
    """`place` counts the conditions from 0."""

    place: int
    hand: HandCalculation
    levers: list[LeverLine]
    limit: PermittedKg | None


def _levers(ship: Ship, place: int, side: str, hand: HandCalculation, curves: CrossCurves) -> list[LeverLine]:
    loading = load_with_allowances(ship, ship.vessel.conditions[place])
    frozen = replace(
        loading,
        weights=tuple(replace(weight, free_surface_moment=0.0) for weight in loading.weights),
        tanks=tuple(replace(tank, moves=False, loss=Loss()) for tank in loading.tanks),
    )
    fluid, solid = (
        Curve(state.floating()).towards(PORT if side == "port" else STARBOARD) for state in (loading, frozen)
    )
    lines = []
    for heel, kn in cross_curve_levers(hand, curves).items():
        gz = correction = None
        with suppress(NoEquilibriumError):
            gz = fluid.gz(heel)
            correction = solid.gz(heel) - gz
        sine, cosine = math.sin(math.radians(heel)), math.cos(math.radians(heel))
        terms = (hand.kg * sine, abs(hand.tcg) * cosine, hand.free_surface_correction * sine)
        lines.append(LeverLine(heel, kn, round(terms[0], 3), round(terms[1], 3), round(terms[2], 3), correction, gz))
    return lines


def _teaches(result: ConditionResult, limits: LimitingKg | None) -> tuple[bool, ...]:
    """Sorts first a condition that a master might sail in, under the limits, upright, and with a slack tank."""
    covered = limits is not None and is_covered(limits, result.name)
    slack = any(0 < tank.percent < 98 for tank in result.tanks)
    return result.verdict != "pass", not covered, abs(result.heel or 0.0) > 1, bool(result.stages), not slack


def worked_example(
    ship: Ship, conditions: Sequence[ConditionResult], tables: Tables
) -> tuple[WorkedExample | None, str]:
    """The example, or the reason why there is none."""
    chosen = ship.vessel.booklet.example_condition
    places = [place for place, result in enumerate(conditions) if chosen in (None, result.name)]
    reason = f"There is no condition named '{chosen}'." if chosen else "No loading condition has been defined."
    for place in sorted(places, key=lambda place: _teaches(conditions[place], tables.limits)):
        result = conditions[place]
        if result.status != "afloat":
            reason = f"She does not float in '{result.name}'."
            continue
        try:
            hand = work_by_hand(result, tables.tanks, tables.hydrostatics, ship.vessel.length_bp)
            levers = _levers(ship, place, result.side, hand, tables.cross_curves) if tables.cross_curves else []
            limit = permitted_kg(hand, tables.limits, result.name) if tables.limits else None
            return WorkedExample(place, hand, levers, limit), ""
        except OutsideTablesError as error:
            reason = f"In '{result.name}', {error}."
    return None, reason
