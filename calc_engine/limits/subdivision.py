"""Carries the minimum GM of SOLAS II-1 over the draughts and trims of the limiting curves."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from calc_engine.damage.subdivision.draughts import (
    DRAUGHT_TOLERANCE,
    Draughts,
    along_draught,
    covering_trims,
    service_conditions,
    trim_apart,
)
from calc_engine.damage.subdivision.minimum_gm import MinimumGm, line_for, why_uncovered
from calc_engine.damage.subdivision.plan import Calculation, Plan, settings_of, subdivision_plan
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.damage.subdivision.rounds import Work
from calc_engine.errors import InputError
from calc_engine.limits.search import Limit
from calc_engine.rules.damage import solas
from calc_engine.ship import Ship
from calc_engine.statics.service_range import table_trims

ID, TITLE = "solas.subdivision", "Subdivision index"


def _draughts(ship: Ship) -> Draughts:
    return Draughts(ship, settings_of(ship), service_conditions(ship))


def with_subdivision_draughts(ship: Ship, draughts: list[float]) -> list[float]:
    """The limit begins, bends and ends at the three draughts, so those take the place of their near neighbours."""
    if ship.vessel.subdivision is None or ship.vessel.tables.limit_draughts:
        return draughts
    with suppress(InputError):
        own = sorted({round(draught, 2) for draught in _draughts(ship).draughts})
        if own[-1] - own[0] > DRAUGHT_TOLERANCE:
            room = (own[-1] - own[0]) / 40
            draughts = [d for d in draughts if own[0] < d < own[-1] and min(abs(d - other) for other in own) > room]
        return sorted({*draughts, *own})
    return draughts


@dataclass(frozen=True)
class LimitPlan:
    """What is still to be flooded besides the `known` lines; or else the `reason` why nothing can be."""

    plan: Plan | None
    known: list[MinimumGm]
    reason: str = ""

    def work(self, ship: Ship) -> Work | None:
        return Work(ship, self.plan) if self.plan else None

    def limit(self, finished: Work | None) -> Callable[[float, float, float], Limit]:
        if finished is None:
            return lambda draught, trim, km: Limit(ID, TITLE, "not_evaluated", reason=self.reason)
        return partial(subdivision_limit, [*self.known, *finished.minimum_gms()])


def limit_plan(ship: Ship, known: SubdivisionResult | None = None) -> LimitPlan:
    """Unless the designer has chosen the further trims, the minimum GM is also found at those of the tables."""
    try:
        plan = subdivision_plan(ship)
    except InputError as error:
        return LimitPlan(None, [], " ".join(problem.message for problem in error.problems))
    if plan.missing:
        return LimitPlan(None, [], " ".join(plan.missing))
    wanted = table_trims(ship) if settings_of(ship).trims is None else []
    draughts, covered = _draughts(ship), solas.TRIM_COVERED * ship.vessel.rule_length
    left = [trim for trim in wanted if not any(_covers(own, trim, covered) for own in plan.calculations)]
    further = [
        Calculation(trim, draughts.conditions(plan.size.breadth, trim), in_service=False)
        for trim in covering_trims(left, covered - 0.01)
    ]
    lines = [calculation.minimum_gm for calculation in known.calculations if calculation.curves] if known else []
    return LimitPlan(replace(plan, calculations=further if lines else [*plan.calculations, *further]), lines)


def _covers(calculation: Calculation, trim: float, covered: float) -> bool:
    draughts = [condition.draught for condition in calculation.conditions]
    trims = [condition.trim for condition in calculation.conditions]
    return all(trim_apart(draughts, trims, draught, trim) <= covered for draught in draughts)


def subdivision_limit(lines: Sequence[MinimumGm], draught: float, trim: float, km: float) -> Limit:
    """The minimum GM is linear in the draught between the three that were calculated."""
    line = line_for(lines, draught, trim)
    if line is None:
        return Limit(ID, TITLE, "not_evaluated", reason=why_uncovered(lines, draught, trim))
    if line.status != "found":
        return Limit(ID, TITLE, line.status, reason=line.reason)
    return Limit.at_most(ID, TITLE, km - along_draught(line.draughts, line.gms, draught))
