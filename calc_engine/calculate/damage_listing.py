"""The final stage of every damage case, by condition: what `metacentre calc` reports."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from calc_engine.calculate.damage import Batch, BatchResult, DamageResult, assemble, open_reasons, outcome_of
from calc_engine.calculate.damage_case import CaseResult, case_result
from calc_engine.damage.assessment import Stage, assessor_for
from calc_engine.damage.plan import PlannedCondition, RulePlan, damage_plan, has_damage, loading_of
from calc_engine.damage.symmetry import mirror_cases
from calc_engine.errors import InputError
from calc_engine.processes import Divided
from calc_engine.results import to_json
from calc_engine.ship import Ship
from calc_engine.statics.floating import Position
from calc_engine.work import Work, each, piece


@dataclass(frozen=True)
class DamageListing:
    summary: DamageResult
    by_condition: dict[str, list[CaseResult]]


@Divided
def damage_listing(ship: Ship, heels: Sequence[float] | None = None) -> Work[DamageListing | None]:
    """A vessel that lists cases and names no rules gets just those cases, judged by the rules for her type.

    Her verdict is then never a pass, which the cases that were not generated might deny her.
    """
    vessel = ship.vessel
    if not has_damage(vessel):
        return None
    plan = damage_plan(ship, listed_only=vessel.damage_rules is None and bool(vessel.damage_cases))
    by_condition: dict[str, list[CaseResult]] = {}
    done = []
    pieces = [piece(_flood, rule, planned, heels) for rule in plan.rules for planned in rule.conditions]
    for batch, outcomes, results in filter(None, (yield from each(pieces, "Flooding"))):
        done.append((batch, outcomes))
        by_condition.setdefault(batch.condition.name, []).extend(results)
    return DamageListing(assemble(ship, plan, done), by_condition)


def listing_json(listing: DamageListing | None, conditions: list[dict[str, Any]]) -> dict[str, Any] | None:
    """Give each of `conditions` its `damage`, and return the rest: the rules, and conditions that were made up."""
    left = {name: to_json(cases, list[CaseResult]) for name, cases in listing.by_condition.items()} if listing else {}
    for condition in conditions:
        for state in (condition, *condition["stages"]):
            state["damage"] = left.pop(state["name"], [])
    if listing is None:
        return None
    summary = listing.summary
    rules = [
        to_json(plan.standard) | {"verdict": rule.verdict, "reasons": rule.reasons, "cases": to_json(plan)["cases"]}
        for plan, rule in zip(summary.plan.rules, summary.rules, strict=True)
    ]
    further = [{"name": name, "damage": cases} for name, cases in left.items()]
    return {"verdict": summary.verdict, **to_json(summary.plan), "rules": rules, "further_conditions": further}


def _flood(
    ship: Ship, rule: RulePlan, planned: PlannedCondition, heels: Sequence[float] | None
) -> tuple[Batch, BatchResult, list[CaseResult]] | None:
    try:
        loading, condition = loading_of(ship, planned)
    except InputError:
        return None  # The summary says why the condition cannot be made up.
    batch, found, results = Batch(rule.standard, planned, [], []), BatchResult([], []), []
    taken = [(place, case) for place, case in enumerate(rule.cases) if planned.takes(case)]
    mirrors = mirror_cases(loading, [case.spaces for _, case in taken])
    copied: dict[int, list[Stage]] = {}
    for number, (place, case) in enumerate(taken):
        assessor = assessor_for(loading, rule.standard, case.spaces, condition, planned.outflow)
        final = assessor.final()
        earlier = copied.pop(number, None) or list(assessor.before(final, quickly=True))
        # The words of a stage that passes are not listed, so none can name the wrong side or opening.
        if number in mirrors and all(stage.verdict == "pass" for stage in earlier):
            copied[mirrors[number]] = [_mirror_image(stage) for stage in earlier]
        stages = [final, *earlier]
        batch.places.append((place, None))
        found.outcomes.append(outcome_of(stages))
        found.reasons.extend(open_reasons(stages))
        results.append(case_result(assessor, case, stages, heels))
    return batch, found, results


def _mirror_image(stage: Stage) -> Stage:
    assert stage.position is not None
    plane, gz, slope = stage.position.waterplane, stage.position.gz, stage.position.slope
    return replace(stage, position=Position(replace(plane, heel=0.0 - plane.heel), -gz, slope, ()), flooded=None)
