"""Does she comply? A condition's own results, joined with those of damage and of the subdivision index."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from calc_engine.calculate.condition import calculate_conditions
from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.calculate.damage import DamageResult, calculate_damage
from calc_engine.calculate.instruments import DAMAGE, INDEX, MINIMUM_GM, by_criteria
from calc_engine.calculate.subdivision import calculate_subdivision, check_condition_gm
from calc_engine.damage.subdivision.draughts import service_conditions
from calc_engine.damage.subdivision.result import ConditionCheck, SubdivisionResult
from calc_engine.model import Condition
from calc_engine.processes import Divided
from calc_engine.rules.compliance import BY_VERDICT, Instrument, compliance_of
from calc_engine.rules.criterion import verdict_of
from calc_engine.rules.damage import solas
from calc_engine.ship import Ship
from calc_engine.statics.plumbing import SUPPOSED
from calc_engine.work import Work, each, piece, together

SOME_CASES = "Only some of its cases were checked: the rest are not generated, or are switched off."
UNSAID = " Say whether her ducts are open at sea, and where her tanks overflow."


@dataclass(frozen=True)
class Flooded:
    """The results of the long calculations, each None if it is not at hand."""

    damage: DamageResult | None = None
    index: SubdivisionResult | None = None

    def joined(self, result: ConditionResult) -> ConditionResult:
        """For a condition that these results were calculated with."""
        return _with(result, self.instruments(result.instruments, result.state_names))

    def joined_to_other(self, ship: Ship, condition: Condition, result: ConditionResult) -> ConditionResult:
        """For any other. She is held against the minimum GM, but her own damage cases stay `not_calculated`."""
        if condition in ship.vessel.conditions:
            return self.joined(result)
        return _with(result, self.instruments(result.instruments, (), self.gm_checks(ship, condition)))

    def gm_checks(self, ship: Ship, condition: Condition) -> list[ConditionCheck]:
        if not (self.index and self.index.calculations):
            return []
        states = service_conditions(ship.with_vessel(ship.vessel.model_copy(update={"conditions": (condition,)})))
        return [check_condition_gm(state, self.index.calculations) for state in states]

    def instruments(
        self, given: Sequence[Instrument], states: Collection[str], checks: Sequence[ConditionCheck] | None = None
    ) -> list[Instrument]:
        """`states` name the condition and its stages in these results. `checks` replace the index's own."""
        if checks is None:
            names = {*states, *_supposed(states)}
            checks = [c for c in self.index.conditions if c.condition.name in names] if self.index else []
        return [self._settled(own, states, checks) if own.status == "not_calculated" else own for own in given]

    def _settled(self, own: Instrument, states: Collection[str], checks: Sequence[ConditionCheck]) -> Instrument:
        if own.id.startswith(DAMAGE) and self.damage:
            return _by_damage(own, self.damage, states)
        if own.id == INDEX and self.index:
            found = by_criteria(own.id, own.title, [c for c in self.index.criteria if c.id != solas.CONDITIONS.id])
            if found.status == "met" and own.reason:
                return replace(own, status="lacking_data")
            return replace(found, reason=" ".join(self.index.missing) or found.reason)
        if own.id == MINIMUM_GM and self.index:
            return _by_minimum_gm(own, self.index, checks)
        return own


def _with(result: ConditionResult, instruments: list[Instrument]) -> ConditionResult:
    return replace(result, compliance=compliance_of(instruments), instruments=instruments)


def _supposed(states: Collection[str]) -> set[str]:
    """The names under which these are tried again, with what the model leaves unsaid taken the other way."""
    return {f"{state}: {words}" for state in states for words in SUPPOSED}


def _by_damage(own: Instrument, damage: DamageResult, states: Collection[str]) -> Instrument:
    name = own.id.removeprefix(DAMAGE)
    plan, rule = next(pair for pair in zip(damage.plan.rules, damage.rules, strict=True) if pair[1].rule == name)
    # Load Lines floods a condition of its own, on which every voyage depends.
    for_all = {c.name for c in plan.conditions if c.prescribed} | {
        c.name for c in plan.conditions[:1] if name == "load_lines"
    }
    supposed = _supposed(states)
    counted = [condition for condition in rule.conditions if condition.name in {*states, *for_all, *supposed}]
    failed = [
        (condition.name in supposed, f"'{case.name}' in '{condition.name}'")
        for condition in counted
        for case, outcome in zip(plan.cases, condition.outcomes, strict=True)
        if outcome and outcome.verdict == "fail"
    ]
    if failed:
        in_doubt, first = min(failed, key=lambda failure: failure[0])
        reason = f"She fails the case {first}{f' and {len(failed) - 1} more' if failed[1:] else ''}."
        return replace(own, status="lacking_data" if in_doubt else "not_met", reason=reason + UNSAID * in_doubt)
    if not states and any(condition.name not in for_all for condition in rule.conditions):
        return own
    incomplete = plan.standard.missing or (damage.plan.gaps and plan.standard.generates)
    if incomplete or verdict_of(condition.verdict for condition in counted) != "pass":
        return replace(own, status="lacking_data", reason=" ".join(rule.reasons[:2]))
    applies = any(row.applies for row in damage.plan.applicability if row.rule == name)
    if applies and not (plan.standard.generates and all(case.enabled for case in plan.cases)):
        return replace(own, status="lacking_data", reason=SOME_CASES)
    return replace(own, status="lacking_data" if own.reason else "met")


def _by_minimum_gm(own: Instrument, index: SubdivisionResult, checks: Sequence[ConditionCheck]) -> Instrument:
    verdict = verdict_of([*(check.status for check in checks), *(["not_evaluated"] if index.missing else [])])
    reason = "" if verdict == "pass" else "There is no minimum GM to hold her against."
    for check in (check for check in checks if check.status == verdict != "pass"):
        reason = check.reason or f"GM is {check.condition.gm:.3f} m, and the minimum {check.minimum_gm:.3f} m."
    return replace(own, status=BY_VERDICT[verdict], reason=reason)


def _damage_in(ship: Ship, condition: Condition) -> DamageResult | None:
    """Beside the condition that Load Lines floods, if that is one of her own."""
    initial = [c for c in ship.vessel.conditions if c.name == ship.vessel.damage.load_line_condition != condition.name]
    return calculate_damage(ship.with_vessel(ship.vessel.model_copy(update={"conditions": (condition, *initial)})))


def flooded_results(
    ship: Ship, conditions: Sequence[Condition], results: Sequence[ConditionResult]
) -> Work[list[ConditionResult]]:
    """`results` with nothing left `not_calculated`. The conditions need not be the vessel's own."""
    damages, index = yield from together(
        each([piece(_damage_in, condition) for condition in conditions], "Flooding"), calculate_subdivision.work(ship)
    )
    found = []
    for condition, result, damage in zip(conditions, results, damages, strict=True):
        flooded = Flooded(damage, index)
        checks = flooded.gm_checks(ship, condition)
        found.append(_with(result, flooded.instruments(result.instruments, result.state_names, checks)))
    return found


@Divided
def calculate_compliance(ship: Ship, conditions: Sequence[Condition] | None = None) -> Work[list[ConditionResult]]:
    """Each condition, by default of the vessel's own, by everything that applies to her."""
    conditions = ship.vessel.conditions if conditions is None else conditions
    return (yield from flooded_results(ship, conditions, (yield from calculate_conditions.work(ship, conditions))))
