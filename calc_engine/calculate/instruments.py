"""How a loading condition stands by each instrument that applies to her.

`with_instruments` judges what the condition's own calculation shows. `joined` adds the damage results.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.calculate.state import overload
from calc_engine.calculate.worst_state import applicable_worst_state
from calc_engine.damage.easings import easings, index_easings
from calc_engine.model import Condition, Vessel
from calc_engine.rules import scope
from calc_engine.rules.compliance import BY_VERDICT, Instrument, compliance_of
from calc_engine.rules.criterion import CriterionResult, verdict_of
from calc_engine.rules.damage.instruments import NO_RULE, applicability
from calc_engine.rules.intact.coverage import covering_sets, criterion_ids, unmet_terms
from calc_engine.rules.intact.sets import BUILT_IN
from calc_engine.rules.pitch import LONGITUDINAL_GM
from calc_engine.ship import Ship
from calc_engine.wording import first_few

DAMAGE, INDEX, MINIMUM_GM = "damage.", "solas.index", "solas.minimum_gm"
WORST_STATE = "marpol_27.worst_state"
LEFT_OUT = "It applies to her, but was left out by the designer."
# Tonnes a square metre of L × B. Items of more than this are taken for cargo.
STORES = 0.1


def with_instruments(ship: Ship, condition: Condition, result: ConditionResult) -> ConditionResult:
    """`result` includes its stages. Whatever needs the ship to be flooded is `not_calculated`."""
    vessel, at_sea = ship.vessel, condition.voyage != "in_port"
    instruments = [
        *_intact(ship, condition, result),
        *_worst_state(ship),
        *(_load_line(vessel, result) if at_sea else ()),
        *_damage(ship, condition, result),
        *(_index(ship, condition) if at_sea else ()),
        *scope.unchecked_instruments(vessel, condition),
    ]
    return replace(result, compliance=compliance_of(instruments), instruments=instruments)


def by_criteria(id: str, title: str, criteria: Sequence[CriterionResult]) -> Instrument:
    verdict = verdict_of(criterion.status for criterion in criteria)
    at_fault = [c.note if c.actual is None and c.note else f"{c.title}." for c in criteria if c.status == verdict]
    reason = "" if verdict == "pass" else first_few(list(dict.fromkeys(at_fault)), 3, " ")
    return Instrument(id, title, BY_VERDICT[verdict], reason)


def _intact(ship: Ship, condition: Condition, result: ConditionResult) -> Iterator[Instrument]:
    """A set that her type asks for counts as checked if all its criteria were, however the designer chose them."""
    vessel, states = ship.vessel, (result, *result.stages)
    criteria = [criterion for state in states for criterion in state.criteria]
    judged, left, found = {criterion.id for criterion in criteria}, criteria, []
    for name, used in covering_sets(ship, condition, judged).items():
        if not used:
            found.append(
                Instrument(name, BUILT_IN[name].title, "lacking_data", LEFT_OUT if criteria else result.reason)
            )
            continue
        for own in used:
            ids = criterion_ids(vessel, condition, [own])
            line = by_criteria(own, BUILT_IN[own].title, [c for c in criteria if c.id in ids])
            found += _on_its_terms(line, vessel, condition)
            left = [criterion for criterion in left if criterion.id not in ids]
    if pitching := [criterion for criterion in left if criterion.id == LONGITUDINAL_GM.id]:
        found.append(by_criteria("pitch", "Stability in pitch", pitching))
    left = [criterion for criterion in left if criterion not in pitching]
    if any(criterion.status != "not_applicable" for criterion in left):
        found.append(by_criteria("chosen_criteria", "Intact criteria chosen by the designer", left))
    # She can fail, or be left without a verdict, by more than her criteria: she may capsize, or flood at rest.
    if result.verdict not in ("pass", compliance_of(found)) or not found:
        reason = next((state.reason for state in states if state.reason), "")
        yield Instrument("intact", "Intact stability", BY_VERDICT[result.verdict], reason)
    yield from {instrument.id: instrument for instrument in found}.values()


def _on_its_terms(line: Instrument, vessel: Vessel, condition: Condition) -> Iterator[Instrument]:
    """A set's line, with what it rests on."""
    if BUILT_IN[line.id].weather and (pressure := vessel.intact.wind_pressure):
        line = replace(line, reason=f"{line.reason} At {pressure:g} Pa, which needs the flag's consent.".strip())
    yield line
    yield from unmet_terms(vessel, condition, line.id)


def _worst_state(ship: Ship) -> Iterator[Instrument]:
    if state := applicable_worst_state(ship):
        criteria = state.condition.criteria if state.condition else []
        found = by_criteria(WORST_STATE, "MARPOL Annex I regulation 27, worst state of loading", criteria)
        yield replace(found, status=BY_VERDICT[state.verdict], reason=state.reason or found.reason, unconfirmed=True)


def _load_line(vessel: Vessel, result: ConditionResult) -> Iterator[Instrument]:
    if not scope.has_load_line(vessel):
        return
    line, states = Instrument("load_line", "Summer load line", "met"), (result, *result.stages)
    if vessel.summer_draught is None:
        yield replace(line, status="lacking_data", reason="Enter the summer draught.")
    elif over := [overload(vessel, s.hydrostatics, s.water_density) for s in states if s.overloaded and s.hydrostatics]:
        yield replace(line, status="not_met", reason=f"It is {max(over):.3f} m under water.")
    elif any(state.status != "afloat" for state in states):
        yield replace(line, status="lacking_data", reason="She has no position of rest.")
    else:
        yield line


def _damage(ship: Ship, condition: Condition, result: ConditionResult) -> Iterator[Instrument]:
    """One that is `not_calculated` and has a `reason` can still fail, but cannot be met."""
    vessel = ship.vessel
    named = {case.rule for case in vessel.damage_cases}
    excluded = condition.name in vessel.damage.excluded_conditions
    rules = [rule for rule in applicability(vessel) if rule.applies or rule.used or rule.rule in named]
    for rule in rules:
        line = Instrument(DAMAGE + rule.rule, f"Damage stability, {rule.title}", "not_calculated")
        # MARPOL leaves out a ship without cargo, and no rule asks that she survive damage in port.
        needless = condition.voyage == "in_port" or (rule.rule == "marpol" and _in_ballast(vessel, condition, result))
        if rule.applies and not rule.used:
            yield from [] if needless else [replace(line, status="lacking_data", reason=LEFT_OUT)]
        elif not excluded or rule.rule == "load_lines":
            yield replace(line, reason=" ".join(easings(ship, rule.rule))) if rule.applies else line
        elif not needless:
            yield replace(line, status="lacking_data", reason="This condition was left out by the designer.")
    if None in named and not any(rule.used for rule in rules) and not excluded:
        yield Instrument(DAMAGE, NO_RULE.title, "not_calculated")


def _in_ballast(vessel: Vessel, condition: Condition, result: ConditionResult) -> bool:
    """Cargo may have been entered as a mass, and not as the filling of a tank."""
    if any(tank.content == "cargo" and tank.mass for state in (result, *result.stages) for tank in state.tanks):
        return False
    if condition.load is not None:
        return condition.load in ("ballast", "no_cargo")
    return sum(item.mass for item in condition.items) <= STORES * vessel.length_bp * vessel.breadth


def _index(ship: Ship, condition: Condition) -> Iterator[Instrument]:
    vessel, index = ship.vessel, Instrument(INDEX, "Subdivision index, SOLAS II-1", "not_calculated")
    if scope.takes_index(vessel, condition):
        yield replace(index, reason=" ".join(index_easings(ship)))
        yield Instrument(MINIMUM_GM, "Minimum GM, SOLAS II-1/5-1", "not_calculated")
    elif scope.needs_index(vessel, condition):
        why = "She has signs of cargo on deck. " if any(rule.applies for rule in applicability(vessel)) else ""
        yield replace(index, status="lacking_data", reason=f"{why}Save the subdivision settings, which may be empty.")
