"""What a booklet prints of deterministic damage: every outcome, and the worst cases in full."""

from dataclasses import dataclass

from calc_engine.calculate.damage import DamageResult, calculate_damage
from calc_engine.calculate.damage_case import CaseDetail, case_detail
from calc_engine.processes import Divided
from calc_engine.ship import Ship
from calc_engine.work import Piece, Work, each, piece


@dataclass(frozen=True)
class DamageReport:
    result: DamageResult
    worst: list[CaseDetail]


@Divided
def damage_report(ship: Ship) -> Work[DamageReport | None]:
    """None if no deterministic rule applies and no case is listed."""
    result = yield from calculate_damage.work(ship)
    if result is None:
        return None
    return DamageReport(result, (yield from each(_worst_cases(ship, result), "The worst damage cases")))


def _worst_cases(ship: Ship, result: DamageResult) -> list[Piece[CaseDetail]]:
    """Each case appears once, in its worst condition and at its worst stage, and its mirror image is passed over."""
    worst: list[Piece[CaseDetail]] = []
    seen: set[object] = set()
    for entry in result.entries():
        if len(worst) >= ship.vessel.booklet.damage_cases_in_full:
            break
        outcome, volumes = entry.outcome, sorted(round(ship.spaces[name].volume, 1) for name in entry.case.spaces)
        image = (entry.condition.name, tuple(volumes), outcome.margin, abs(outcome.heel or 0.0), outcome.status)
        if entry.case.name not in seen and image not in seen:
            worst.append(piece(case_detail, entry.plan.standard, entry.condition, entry.case, outcome.stage))
        seen.update((entry.case.name, image))
    return worst
