"""What applies to her and is not, or not wholly, in the envelope. Each is worded to follow "do not cover"."""

from collections.abc import Iterator

from calc_engine.damage.easings import easings, index_easings
from calc_engine.damage.plan import damage_plan
from calc_engine.limits.damage import has_damage_limit
from calc_engine.model import Condition
from calc_engine.rules import scope
from calc_engine.rules.damage.instruments import applicability, given_rules
from calc_engine.rules.intact.coverage import covering_sets, unmet_terms
from calc_engine.rules.intact.sets import BUILT_IN, select
from calc_engine.ship import Ship


def flooding_left_out(ship: Ship, damage: bool) -> list[str]:
    """Of what holds for every loading at sea. Without `damage`, the intact limit alone was asked for."""
    vessel = ship.vessel
    if damage:
        found = list(_damage_rules(ship))
    else:
        applies = has_damage_limit(ship) or any(rule.applies for rule in applicability(vessel))
        found = ["damage stability"] if applies else []
    index_left_out = not damage if scope.takes_index(vessel) else scope.needs_index(vessel)
    if damage and scope.takes_index(vessel) and any(index_easings(ship)):
        found.append("the full flooding of SOLAS II-1")
    return [*found, "the subdivision index of SOLAS II-1"] if index_left_out else found


def _damage_rules(ship: Ship) -> Iterator[str]:
    vessel = ship.vessel
    plans = damage_plan(ship).rules if vessel.damage.switched_off else []
    thinned = {plan.standard.rule for plan in plans if not all(case.enabled for case in plan.cases)}
    chosen = {str(given.rule): given for given in given_rules(vessel)}
    for rule in (rule for rule in applicability(vessel) if rule.applies):
        if (given := chosen.get(rule.rule)) is None:
            yield f"damage stability by {rule.title}"
        elif not given.generate:
            yield f"the cases of {rule.title} that are not listed"
        elif any(easings(ship, rule.rule)):
            yield f"the full damage of {rule.title}"
        elif rule.rule in thinned:
            yield f"the cases of {rule.title} that are switched off"


def left_out_for(ship: Ship, condition: Condition) -> list[str]:
    """The intact sets that she needs and is not given, and the instruments that this program cannot check."""
    vessel, lacking = ship.vessel, []
    chosen = {clause.criterion.id for clause in select(ship, condition).clauses}
    for name, used in covering_sets(ship, condition, chosen).items():
        lacking += [] if used else [f"'{BUILT_IN[name].title}'"]
        lacking += [
            f"the terms of '{BUILT_IN[own].title}' ({term.title.lower()})"
            for own in used
            for term in unmet_terms(vessel, condition, own)
        ]
    return [*dict.fromkeys(lacking), *(f"'{own.title}'" for own in scope.unchecked_instruments(vessel, condition))]
