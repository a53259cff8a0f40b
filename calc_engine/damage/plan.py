"""What is to be checked: the rules, their cases, and the conditions in which each is flooded."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice

from calc_engine.advice import Advice, AdviceLine, advice_among
from calc_engine.damage import load_line_condition
from calc_engine.damage.assessment import NO_TOPSIDES
from calc_engine.damage.bulkheads import excused_machinery, machinery_rooms, machinery_spaces
from calc_engine.damage.cases import Case, damage_cases, equalises_slowly
from calc_engine.damage.coverage import Gap, gaps
from calc_engine.damage.easings import easings, less_permeable
from calc_engine.errors import InputError
from calc_engine.model import Condition, Vessel
from calc_engine.model.damage import DamageRule, Outflow
from calc_engine.model.joins import equalising_joins
from calc_engine.rules.damage import instruments as rules
from calc_engine.rules.damage.standard import DamageStandard
from calc_engine.rules.intact.assessment import load_with_allowances
from calc_engine.ship import Ship
from calc_engine.statics.loading import Loading, every_state
from calc_engine.wording import first_few

MOST_GAPS_NAMED = 5
LISTED_ONLY = Advice(
    "Only the listed damage cases were checked. Name the rule under `damage_rules` to generate its own cases too.",
    "Only the listed damage cases were checked, not all that the rule asks for.",
)
NOT_GENERATED = "The rules' own cases were not flooded, and one of them may fail."
CONNECTED = (
    "Connected spaces are taken to flood together at once. The rules allow that only where they equalise within a "
    "minute, through ducts without valves."
)


@dataclass(frozen=True)
class PlannedCondition:
    """A `prescribed` one is made up by the rule. With `listed_only`, generated cases are not flooded in it.

    `outflow` says what becomes of the liquid in a breached tank. `namesake` tells apart the states that share a name:
    0 is the vessel's condition of that name if she has one, and the states made from conditions follow in order.
    """

    name: str
    prescribed: bool = False
    listed_only: bool = False
    outflow: Outflow = "runs_out"
    namesake: int = 0

    def takes(self, case: Case) -> bool:
        return case.enabled and (case.listed or not self.listed_only)


@dataclass(frozen=True)
class RulePlan:
    """With `in_service`, the rule holds in any loading, and so sets a limit to KG."""

    standard: DamageStandard
    cases: list[Case]
    conditions: list[PlannedCondition]
    in_service: bool = True


@dataclass(frozen=True)
class DamagePlan:
    """`probabilistic` says that her type leaves her to the subdivision index of SOLAS II-1.

    `eased` says, for each rule that applies, why passing its cases would not show that she meets it.
    """

    applicability: list[rules.Applicability]
    probabilistic: bool
    rules: list[RulePlan]
    gaps: list[Gap]
    warnings: list[str]
    advice: list[AdviceLine] = field(default_factory=list)
    eased: list[str] = field(default_factory=list)


def has_damage(vessel: Vessel) -> bool:
    return bool(vessel.damage_cases or rules.given_rules(vessel))


def _rule_plans(ship: Ship, conditions: list[PlannedCondition], listed_only: bool) -> list[RulePlan]:
    vessel = ship.vessel
    given = rules.given_rules(vessel)
    named = {rule.rule for rule in given}
    # A listed case that asks for another rule brings that rule in, for itself alone.
    extra = [rule for rule in dict.fromkeys(case.rule for case in vessel.damage_cases) if rule and rule not in named]
    every_condition_covered = any(rule.rule != "load_lines" or rule.every_condition for rule in given)
    plans = [_rule_plan(ship, rule, conditions, every_condition_covered, listed_only) for rule in given]
    for rule in extra:
        plan = _rule_plan(ship, DamageRule(rule=rule, generate=False), conditions, False)
        own = {case.name for case in vessel.damage_cases if case.rule == rule}
        plans.append(replace(plan, cases=[case for case in plan.cases if case.name in own]))
    if not given and (unjudged := damage_cases(ship, rules.NO_RULE)):
        plans.append(RulePlan(rules.NO_RULE, unjudged, conditions, in_service=False))
    return plans


def rules_in_service(ship: Ship) -> list[RulePlan]:
    """Those that set a limit to KG. They are without her conditions, so that the limits outlast an edit of one."""
    return [plan for plan in _rule_plans(ship, [], False) if plan.in_service]


def damage_plan(ship: Ship, listed_only: bool = False) -> DamagePlan:
    """With `listed_only`, the rules judge the listed cases and generate none, so that they cannot pass."""
    vessel = ship.vessel
    given, plans = rules.given_rules(vessel), _rule_plans(ship, _own_conditions(ship), listed_only)
    holes = gaps(ship) if any(plan.standard.generates for plan in plans) else []
    warnings = [*([LISTED_ONLY] if listed_only and given else []), *_gap_warnings(holes), *_warnings(ship, plans)]
    rows = rules.applicability(vessel)
    eased = [
        f"{row.title} is not shown to be met. {why}"
        for row in rows
        if row.applies and (why := " ".join(easings(ship, row.rule)))
    ]
    return DamagePlan(rows, rules.is_probabilistic(vessel), plans, holes, warnings, advice_among(warnings), eased)


def _rule_plan(
    ship: Ship,
    given: DamageRule,
    conditions: list[PlannedCondition],
    every_condition_covered: bool,
    listed_only: bool = False,
) -> RulePlan:
    vessel, standard = ship.vessel, rules.standard(ship, given)
    if listed_only:
        standard = replace(standard, generates=False, missing=(NOT_GENERATED,))
    try:
        cases = damage_cases(ship, standard)
    except InputError as error:
        cases = damage_cases(ship, replace(standard, generates=False))
        standard = replace(standard, missing=(f"No cases were generated: {error.problems[0].message}.",))
    standard = replace(standard, notes=(*standard.notes, *_machinery_taken(ship, standard)))
    if given.rule != "load_lines":
        return RulePlan(standard, cases, conditions)
    own = vessel.damage.load_line_condition
    initial = PlannedCondition(
        own or load_line_condition.NAME, prescribed=not own, outflow=vessel.damage.load_line_outflow
    )
    about = f"The designer gave '{own}' as the initial condition." if own else load_line_condition.description(ship)
    standard = replace(standard, notes=(about, *standard.notes))
    others = [condition for condition in conditions if condition.name != own or condition.namesake]
    if given.every_condition:
        return RulePlan(standard, cases, [initial, *others])
    listed = [case for case in vessel.damage_cases if case.rule == "load_lines" or not every_condition_covered]
    return RulePlan(standard, cases, [initial, *(replace(c, listed_only=True) for c in others if listed)], False)


def _machinery_taken(ship: Ship, standard: DamageStandard) -> Iterator[str]:
    """Which it is, where that had to be chosen."""
    if standard.generates and not ship.vessel.damage.machinery_spaces:
        taken = [room.name for room in excused_machinery(ship, standard.placement)]
        if taken and len(machinery_rooms(ship)) > 1:
            yield f"The machinery space is taken to be {' + '.join(taken)}."


def _states(ship: Ship) -> Iterator[Condition]:
    """Each condition; and at sea each stage of a transfer, and each state once its changing tanks have changed."""
    for condition in ship.vessel.conditions:
        if condition.name not in ship.vessel.damage.excluded_conditions:
            # A state whose tanks are refused has been yielded by then, and says why when it is loaded.
            with suppress(InputError):
                yield from every_state(ship, condition, later=condition.voyage != "in_port")


def _own_conditions(ship: Ship) -> list[PlannedCondition]:
    given = {condition.name: condition for condition in ship.vessel.conditions}
    used, planned = Counter(list(given)), []
    for state in _states(ship):
        made = state is not given.get(state.name)
        planned.append(PlannedCondition(state.name, namesake=used[state.name] if made else 0))
        used[state.name] += made
    return planned


def _named(ship: Ship, name: str) -> Iterator[Condition]:
    """In the order of `namesake`."""
    given = ship.vessel.conditions_named(name)
    made = (state for state in _states(ship) if state.name == name and not any(state is own for own in given))
    return chain(given, made)


def loading_of(ship: Ship, planned: PlannedCondition) -> tuple[Loading, Condition | None]:
    """Timber on deck weighs, but these rules give it no buoyancy. Raises InputError."""
    if planned.prescribed:
        return load_line_condition.load_line_loading(ship), None
    condition = next(islice(_named(ship, planned.name), planned.namesake, None), None)
    if condition is None:
        raise InputError(f"there is no condition named '{planned.name}'", "condition")
    return replace(load_with_allowances(ship, condition), extra_buoyancy=()), condition


def _gap_warnings(holes: list[Gap]) -> Iterator[str]:
    for gap in holes[:MOST_GAPS_NAMED]:
        place = ", ".join(
            f"{axis} {low:.1f} to {high:.1f}" for axis, (low, high) in zip("xyz", (gap.x, gap.y, gap.z), strict=True)
        )
        text = f"{gap.volume:,.0f} m³ of the hull ({place} m) belongs to no space, so no damage case floods it."
        yield Advice(text, "No damage case floods the parts of the hull that belong to no space.")
    if rest := holes[MOST_GAPS_NAMED:]:
        volume = sum(gap.volume for gap in rest)
        yield Advice(f"{len(rest)} smaller parts, {volume:,.0f} m³ in all, belong to no space either.")


def _warnings(ship: Ship, plans: list[RulePlan]) -> Iterator[str]:
    vessel, settings = ship.vessel, ship.vessel.damage
    if not plans:
        return
    if ship.wetted_only:
        yield NO_TOPSIDES
    used = {plan.standard.rule for plan in plans}
    for row in rules.applicability(vessel):
        if row.applies and row.rule not in used:
            yield f"{row.title} applies, but was left out by the designer. {row.reason}"
    listing = {given.rule for given in vessel.damage_rules or () if not given.generate}
    for title in (plan.standard.title for plan in plans if plan.standard.rule in listing):
        yield f"{title}: only the listed cases are checked, by the designer's choice."
    names = {case.name for plan in plans for case in plan.cases}
    if off := names.intersection(settings.switched_off):
        yield f"{len(off)} of the cases {'is' if len(off) == 1 else 'are'} switched off, and not checked."
    if all(plan.standard.generates for plan in plans) and (stale := set(settings.switched_off) - names):
        yield Advice(f"No case has these names any more, so they switch nothing off: {'; '.join(sorted(stale)[:10])}.")
    if settings.excluded_conditions:
        yield f"Not checked for damage, by the designer's choice: {'; '.join(settings.excluded_conditions)}."
    for name in dict.fromkeys(planned.name for plan in plans for planned in plan.conditions if planned.namesake):
        yield Advice(
            f"More than one condition or stage is named '{name}'. All are flooded, but their results cannot be told "
            "apart, and a failure of one may count against each. Rename the condition or the stage."
        )
    if vessel.openings and not any(opening.kind == "unprotected" for opening in vessel.openings):
        yield "No unprotected opening is defined, so no residual range is cut short by one."
    if equalising_joins(vessel) and not equalises_slowly(vessel):
        yield CONNECTED
    for plan in plans:
        yield from _rule_warnings(ship, plan)


def _rule_warnings(ship: Ship, plan: RulePlan) -> Iterator[str]:
    standard, where = plan.standard, plan.standard.placement
    if standard.generates and ship.spaces and where.machinery != "with_neighbours":
        if not machinery_spaces(ship):
            yield Advice(f"{standard.title}: no space has the use `machinery`, so its exception is not claimed.")
        elif not excused_machinery(ship, where):
            yield f"{standard.title}: the machinery space does not lie aft, so it is damaged like any other."
        elif max(machinery_rooms(ship), key=lambda room: room.volume, default=None) not in machinery_spaces(ship):
            for taken in _machinery_taken(ship, standard):
                yield Advice(f"{taken} A larger one lies further forward; name yours in `damage.machinery_spaces`.")
    spaces = [ship.spaces[name] for name in dict.fromkeys(name for case in plan.cases for name in case.spaces)]
    low = [own.name for own in less_permeable(spaces, standard.by_use)]
    if low and standard.rule:
        yield f"{standard.title}: the permeability entered is below the rule's for {first_few(low, 5)}."
