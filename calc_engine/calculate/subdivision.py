"""The subdivision index of SOLAS II-1, with its verdict and the minimum GM."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from calc_engine.damage.subdivision import index
from calc_engine.damage.subdivision.cases import Case
from calc_engine.damage.subdivision.draughts import ServiceCondition, along_draught
from calc_engine.damage.subdivision.losses import losses
from calc_engine.damage.subdivision.minimum_gm import MinimumGm, line_for, why_uncovered
from calc_engine.damage.subdivision.plan import subdivision_plan
from calc_engine.damage.subdivision.result import (
    CalculationResult,
    ConditionCheck,
    Finding,
    IndexCurve,
    SubdivisionResult,
)
from calc_engine.damage.subdivision.rounds import Floodings
from calc_engine.damage.subdivision.survival import Survival
from calc_engine.errors import InputError
from calc_engine.processes import Divided
from calc_engine.rules.criterion import ROUNDING, CriterionResult, Status, verdict_of, worst
from calc_engine.rules.damage import solas
from calc_engine.rules.scope import takes_index
from calc_engine.ship import Ship
from calc_engine.work import Work

MOST_LOSSES = 100
NOT_FOR_HER = "A deterministic rule takes the place of the index, and her settings give only an equalising time."


@Divided
def calculate_subdivision(ship: Ship, search: bool = True) -> Work[SubdivisionResult | None]:
    """None for a vessel without a `subdivision`. Without `search`, the minimum GM is left out."""
    if ship.vessel.subdivision is None:
        return None
    if not takes_index(ship.vessel):
        criteria = [solas.INDEX.without_value("not_applicable", "")]
        return SubdivisionResult("not_applicable", None, None, criteria, [], [NOT_FOR_HER])
    try:
        plan = yield from subdivision_plan.work(ship)
    except InputError as error:
        missing = [problem.message for problem in error.problems]
        return SubdivisionResult("not_evaluated", None, None, [solas.INDEX.without_value("not_evaluated", "")], missing)
    return _assemble((yield from Floodings(ship, plan, search).work()))


def _assemble(floodings: Floodings) -> SubdivisionResult:
    plan = floodings.plan
    calculations = [_calculation(floodings, number, line) for number, line in enumerate(floodings.minimum_gms())]
    governing = min(range(len(calculations)), key=lambda number: calculations[number].attained_index)
    survivals, draughts = floodings.survivals(governing), [c.draught for c in calculations[governing].conditions]
    by_set, by_cause = losses(
        plan, draughts, survivals, index.side_weights(plan, floodings.standings(governing)).tolist()
    )
    checks = [check_condition_gm(condition, calculations) for condition in plan.service]
    criteria = [*_criteria(floodings), *_conditions_criterion(checks)]
    if plan.missing:
        criteria = [replace(c, status="not_evaluated") if c.status == "pass" else c for c in criteria]
    return SubdivisionResult(
        verdict=verdict_of(criterion.status for criterion in criteria),
        required_index=plan.required_index,
        attained_index=calculations[governing].attained_index,
        criteria=criteria,
        missing=plan.missing,
        notes=plan.notes,
        passenger_ship=plan.passenger_ship,
        persons=plan.persons,
        size=plan.size,
        calculations=calculations,
        governing=governing,
        conditions=checks,
        zones=plan.zones,
        cases=_with_survival(plan.cases, draughts, survivals),
        port_cases=_with_survival(plan.port_cases, draughts, survivals),
        sets=plan.sets,
        survivals=survivals,
        losses=by_set[:MOST_LOSSES],
        lost_by_cause=by_cause,
        regulation_8=list(_regulation_8(floodings)),
        not_converged=[found for found in _findings(floodings, "", range(len(plan.sets))) if _did_not_converge(found)],
    )


def _calculation(floodings: Floodings, number: int, minimum_gm: MinimumGm) -> CalculationResult:
    plan, standings, curves = floodings.plan, floodings.standings(number), []
    partial = index.partial_indices(plan, standings)
    if floodings.search:
        estimate, weights = floodings.estimate(number), index.side_weights(plan, standings)
        pairs = zip(estimate.rungs, estimate.estimated, strict=True)
        curves = [IndexCurve(gms.tolist(), (weights @ found.sides).round(4).tolist()) for gms, found in pairs]
    return CalculationResult(
        trim=plan.calculations[number].trim,
        conditions=plan.calculations[number].conditions,
        partial_indices=partial,
        attained_index=index.attained_index(partial),
        side_indices=np.dot(solas.WEIGHTS, [found.sides for found in standings]).tolist(),
        complies=index.complies(plan, standings),
        minimum_gm=minimum_gm,
        curves=curves,
    )


def _criteria(floodings: Floodings) -> Iterator[CriterionResult]:
    """Each at the trim at which it is worst."""
    plan, by_trim = floodings.plan, []
    timber = any(space.effective_use in solas.UNCONFIRMED_USES for space in floodings.ship.vessel.spaces)
    for number, calculation in enumerate(plan.calculations):
        note = "" if calculation.trim is None else f"At the further trim of {calculation.trim:g} m."
        by_trim.append([replace(found, note=note) for found in index.index_criteria(plan, floodings.standings(number))])
    for results in zip(*by_trim, strict=True):
        found = worst(results)
        yield replace(found, unconfirmed=found.unconfirmed or plan.passenger_ship or timber)


def _with_survival(
    cases: Sequence[Case], draughts: Sequence[float], survivals: Sequence[Sequence[Survival]]
) -> list[Case]:
    if not cases:
        return []
    by_draught = [
        index.case_survival(cases, draught, np.array([own.s for own in found])).tolist()
        for draught, found in zip(draughts, survivals, strict=True)
    ]
    return [replace(case, s=tuple(s)) for case, *s in zip(cases, *by_draught, strict=True)]


def check_condition_gm(condition: ServiceCondition, calculations: Sequence[CalculationResult]) -> ConditionCheck:
    """Without a minimum GM, a condition still passes if it has the GM of a calculation that complies."""
    lines = [calculation.minimum_gm for calculation in calculations]
    line = line_for(lines, condition.draught, condition.trim)
    if line is None:
        return ConditionCheck(condition, None, "not_evaluated", why_uncovered(lines, condition.draught, condition.trim))
    if line.status == "found":
        least = along_draught(line.draughts, line.gms, condition.draught)
        return ConditionCheck(condition, least, "pass" if condition.gm >= least - ROUNDING else "fail")
    calculation = calculations[lines.index(line)]
    enough = along_draught(line.draughts, [own.gm for own in calculation.conditions], condition.draught)
    if calculation.complies and condition.gm >= enough - ROUNDING:
        return ConditionCheck(condition, enough, "pass", "Against the GM at which the index was calculated.")
    status: Status = "fail" if line.status == "no_kg_passes" and not calculation.complies else "not_evaluated"
    return ConditionCheck(condition, None, status, "There is no minimum GM.")


def _conditions_criterion(checks: Sequence[ConditionCheck]) -> list[CriterionResult]:
    results = [
        solas.CONDITIONS.without_value(check.status, f"{check.condition.name}. {check.reason}")
        if check.minimum_gm is None
        else solas.CONDITIONS.judge(check.condition.gm - check.minimum_gm, note=check.condition.name)
        for check in checks
    ]
    return [worst(results)] if results else []


def _findings(floodings: Floodings, title: str, places: Sequence[int]) -> Iterator[Finding]:
    for number in range(len(floodings.plan.calculations)):
        for draught, found in enumerate(floodings.survivals(number)):
            yield from (Finding(title, number, draught, place, found[place]) for place in places)


def _did_not_converge(finding: Finding) -> bool:
    return finding.survival.cause == "not_converged"


def _regulation_8(floodings: Floodings) -> Iterator[Finding]:
    """Each of its damages that has s below 1, where that is least."""
    for title, places in (("Bow", floodings.plan.bow_sets), ("Side", floodings.plan.side_sets)):
        least: dict[int, Finding] = {}
        for finding in sorted(_findings(floodings, title, places), key=lambda found: found.survival.s):
            if finding.survival.s < 1:
                least.setdefault(finding.set, finding)
        yield from least.values()
