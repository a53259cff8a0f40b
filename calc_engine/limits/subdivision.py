"""Carries the minimum GM of SOLAS II-1 over the draughts and trims of the limiting curves."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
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
from calc_engine.damage.subdivision.plan import Calculation, settings_of, subdivision_plan
from calc_engine.damage.subdivision.rounds import Floodings
from calc_engine.errors import InputError
from calc_engine.limits.search import Limit
from calc_engine.rules.damage import solas
from calc_engine.rules.scope import takes_index
from calc_engine.ship import Ship
from calc_engine.statics.service_range import table_trims
from calc_engine.work import Work

ID, TITLE = "solas.subdivision", "Subdivision index"
# The limit at a draught, trim and KM.
LimitAt = Callable[[float, float, float], Limit]


def _draughts(ship: Ship) -> Draughts:
    return Draughts(ship, settings_of(ship), service_conditions(ship))


def with_subdivision_draughts(ship: Ship, draughts: list[float]) -> list[float]:
    """The limit begins, bends and ends at the three draughts, so those take the place of their near neighbours."""
    if not takes_index(ship.vessel) or ship.vessel.tables.limit_draughts:
        return draughts
    with suppress(InputError):
        own = sorted({round(draught, 2) for draught in _draughts(ship).draughts})
        if own[-1] - own[0] > DRAUGHT_TOLERANCE:
            room = (own[-1] - own[0]) / 40
            draughts = [d for d in draughts if own[0] < d < own[-1] and min(abs(d - other) for other in own) > room]
        return sorted({*draughts, *own})
    return draughts


def subdivision_limit(ship: Ship) -> Work[LimitAt | None]:
    """Unless the designer has chosen the further trims, the minimum GM is also found at those of the tables."""
    if not takes_index(ship.vessel):
        return None
    try:
        plan = yield from subdivision_plan.work(ship)
        missing = plan.missing
    except InputError as error:
        missing = [problem.message for problem in error.problems]
    if missing:
        return lambda draught, trim, km: Limit(ID, TITLE, "not_evaluated", reason=" ".join(missing))
    wanted = table_trims(ship) if settings_of(ship).trims is None else []
    draughts, covered = Draughts(ship, settings_of(ship), plan.service), solas.TRIM_COVERED * ship.vessel.rule_length
    left = [trim for trim in wanted if not any(_covers(own, trim, covered) for own in plan.calculations)]
    further = [
        Calculation(trim, draughts.conditions(plan.size.breadth, trim), in_service=False)
        for trim in covering_trims(left, covered - 0.01)
    ]
    floodings = yield from Floodings(ship, replace(plan, calculations=[*plan.calculations, *further])).work()
    return partial(limit_by_lines, floodings.minimum_gms())


def _covers(calculation: Calculation, trim: float, covered: float) -> bool:
    draughts = [condition.draught for condition in calculation.conditions]
    trims = [condition.trim for condition in calculation.conditions]
    return all(trim_apart(draughts, trims, draught, trim) <= covered for draught in draughts)


def limit_by_lines(lines: Sequence[MinimumGm], draught: float, trim: float, km: float) -> Limit:
    """The minimum GM is linear in the draught between the three that were calculated."""
    line = line_for(lines, draught, trim)
    if line is None:
        return Limit(ID, TITLE, "not_evaluated", reason=why_uncovered(lines, draught, trim))
    if line.status != "found":
        return Limit(ID, TITLE, line.status, reason=line.reason)
    return Limit.at_most(ID, TITLE, km - along_draught(line.draughts, line.gms, draught))
