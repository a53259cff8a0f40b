"""The check before issue: what reviewers send booklets back for."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from calc_engine.advice import Topic
from calc_engine.calculate import ConditionResult
from calc_engine.calculate.damage import DamageResult
from calc_engine.calculate.inclining import IncliningResult
from calc_engine.calculate.instruments import DAMAGE, LEFT_OUT, WORST_STATE
from calc_engine.calculate.limiting_kg import LimitingKg
from calc_engine.damage.easings import index_easings
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.model import Opening, Vessel
from calc_engine.review.standard_conditions import missing_conditions, required_conditions
from calc_engine.review.tolerances import VOLUME
from calc_engine.rules.damage.instruments import applicability
from calc_engine.rules.scope import needs_index, takes_index
from calc_engine.ship import Ship
from calc_engine.ship.doubts import input_doubts
from calc_engine.wording import first_few

CHECKS = {
    "inputs": "Inputs that cannot be right",
    "standard_conditions": "Standard conditions of IS Code B/3.4",
    "openings": "Downflooding openings",
    "opening_sides": "Openings on both sides",
    "windage": "Windage",
    "lightship": "Lightship",
    "capacities": "Capacities against the declared ones",
    "geometry": "Geometry",
    "load_line": "Load line",
    "intact": "Intact criteria",
    "limits": "Limiting KG",
    "damage": "Damage stability",
    "subdivision": "Subdivision index",
    "compliance": "Other instruments that apply",
    "advice": "Advice from the calculations",
    "omissions": "Every part calculated",
}
MOST_NAMED = 6
# An opening nearer the centreline than this share of the breadth belongs to neither side.
CENTRAL = 0.02


@dataclass(frozen=True)
class Finding:
    """`check` is a key of `CHECKS`."""

    check: str
    message: str


@dataclass(frozen=True)
class Calculated:
    """The results that are checked. `omissions` says, by its name, why a part is missing.

    `inclinings` follow the vessel's, with None for one that could not be worked out.
    """

    conditions: Sequence[ConditionResult]
    limits: LimitingKg | None
    damage: DamageResult | None
    subdivision: SubdivisionResult | None
    inclinings: Sequence[IncliningResult | None]
    omissions: Mapping[str, str]


def findings(ship: Ship, results: Calculated) -> list[Finding]:
    vessel = ship.vessel
    sides = list(_opening_sides(vessel))
    messages: dict[str, Iterable[str]] = {
        "inputs": input_doubts(ship),
        "standard_conditions": missing_conditions(vessel),
        "openings": _openings(vessel),
        "opening_sides": sides or (() if any(_openings(vessel)) else _advice(results.conditions, "openings")),
        "windage": [] if vessel.windage else ["No windage outline is defined, so the effect of wind is not known."],
        "lightship": _lightship(ship, results.inclinings),
        "capacities": _capacities(ship),
        "geometry": ship.warnings,
        "load_line": _load_line(vessel, results.conditions),
        "intact": (message for condition in results.conditions for message in _intact(condition)),
        "limits": _limits(results.limits) if results.limits else [],
        "damage": _damage(ship, results),
        "subdivision": _subdivision(ship, results.subdivision),
        "compliance": _compliance(results.conditions),
        "advice": [
            *_advice(results.conditions, "calculation"),
            *(line.text for line in (results.damage.plan.advice if results.damage else ())),
        ],
        "omissions": (f"{part.replace('_', ' ').capitalize()}: {why}" for part, why in results.omissions.items()),
    }
    return [Finding(check, message) for check in CHECKS for message in messages[check]]


def nothing_to_check(vessel: Vessel, results: Calculated) -> list[str]:
    """The checks that had nothing to look at, and so must not be shown as passed."""
    subjects = {
        "standard_conditions": required_conditions(vessel),
        "opening_sides": vessel.openings,
        "capacities": any(space.declared_capacity is not None for space in vessel.spaces),
        "intact": results.conditions,
        "compliance": results.conditions,
        "limits": results.limits and results.limits.conditions,
        "damage": results.damage,
        "subdivision": results.subdivision,
    }
    return [check for check, subject in subjects.items() if not subject]


def _named(names: Iterable[str]) -> str:
    return first_few(list(dict.fromkeys(names)), MOST_NAMED, "; ")


def _advice(conditions: Sequence[ConditionResult], topic: Topic) -> Iterator[str]:
    """Each once, with the conditions that gave it."""
    names: dict[str, list[str]] = {}
    for condition in conditions:
        for line in condition.advice:
            if line.topic == topic:
                names.setdefault(line.text, []).append(condition.name)
    return (f"{text} In: {_named(among)}." for text, among in names.items())


def _openings(vessel: Vessel) -> Iterator[str]:
    if not any(opening.kind == "unprotected" for opening in vessel.openings):
        yield "No unprotected opening is defined, so no curve is limited by downflooding."


def _opening_sides(vessel: Vessel) -> Iterator[str]:
    """Each kind by itself: air pipes on both sides do not make up for ventilators on one."""

    def side_of(opening: Opening) -> str:
        return "port" if opening.at[1] > 0 else "starboard"

    for kind in ("unprotected", "weathertight"):
        sided = [o for o in vessel.openings if o.kind == kind and abs(o.at[1]) > CENTRAL * vessel.breadth]
        if len({side_of(opening) for opening in sided}) == 1:
            yield f"There are {kind} openings to {side_of(sided[0])} only: {_named(o.name for o in sided)}."


def _lightship(ship: Ship, inclinings: Sequence[IncliningResult | None]) -> Iterator[str]:
    vessel = ship.vessel
    if vessel.lightship is None or vessel.lightship.source == "estimated":
        yield "The lightship is an estimate, not the result of an inclining or a survey."
    for inclining, result in zip(vessel.inclinings, inclinings, strict=True):
        if result is None:
            yield f"{inclining.name} cannot be worked out from its readings."
        elif failed := [check.title for check in result.checks if check.status == "fail"]:
            yield f"{inclining.name} fails: {_named(failed)}."
        if result:
            yield from (f"{inclining.name}: {text}" for text in result.warnings if text not in ship.warnings)


def _capacities(ship: Ship) -> Iterator[str]:
    for compartment in ship.spaces.values():
        declared, modelled = compartment.space.declared_capacity, compartment.capacity
        if declared is not None and abs(modelled - declared) > VOLUME.allowed(declared, ship.vessel.breadth):
            share = f" ({100 * (modelled / declared - 1):+.1f}%)" if declared else ""
            yield f"{compartment.name} holds {modelled:.2f} m³, but {declared:.2f} m³ is declared{share}."


def _load_line(vessel: Vessel, conditions: Sequence[ConditionResult]) -> Iterator[str]:
    if vessel.summer_draught is None:
        yield "No summer draught is given, so overloading cannot be detected."
    if overloaded := [condition.name for condition in conditions if condition.overloaded]:
        yield f"The summer load line is under water in: {_named(overloaded)}."


def _intact(condition: ConditionResult) -> Iterator[str]:
    states = (condition, *condition.stages)
    told = False
    for status, words in (("fail", "fails"), ("not_evaluated", "could not be judged by")):
        if titles := [c.title for state in states for c in state.criteria if c.status == status]:
            told = True
            yield f"{condition.name} {words}: {_named(titles)}."
    if condition.verdict != "pass" and not told:
        reason = next((state.reason for state in states if state.reason), "")
        yield f"{condition.name} {'fails' if condition.verdict == 'fail' else 'has no verdict'}. {reason}".strip()


def _compliance(conditions: Sequence[ConditionResult]) -> Iterable[str]:
    """What none of the other checks looks at."""
    return dict.fromkeys(
        f"{own.title} is {'not met' if own.status == 'not_met' else 'not checked'}. {own.reason}"
        for condition in conditions
        for own in condition.instruments
        if own.status == "not_covered"
        or (
            own.id in (WORST_STATE, "stockholm", "tanker", "freeboard_type", "is2008_timber.stow")
            and own.status != "met"
        )
        or (own.reason == LEFT_OUT and not own.id.startswith(DAMAGE))
    )


def _limits(limits: LimitingKg) -> Iterator[str]:
    """A condition that the limits do not cover says so in its row, and stands by its own calculation."""
    if names := [condition.name for condition in limits.conditions if condition.is_beyond_limit]:
        yield f"KG is outside its limit in: {_named(names)}."
    if names := [own.name for own in limits.conditions if own.point.envelope.is_unsettled and not own.outside]:
        yield f"The limit is not known for: {_named(names)}."
    yield from (f"The limiting curves leave out {part}." for part in limits.left_out)


def _damage(ship: Ship, results: Calculated) -> Iterator[str]:
    for rule in applicability(ship.vessel):
        if rule.applies and not rule.used:
            yield f"{rule.title} applies to her, but is not among the chosen damage rules."
    damage = results.damage
    if damage is None:
        return
    yield from damage.plan.eased
    for plan, outcomes in zip(damage.plan.rules, damage.rules, strict=True):
        if failing := [condition.name for condition in outcomes.conditions if condition.verdict == "fail"]:
            yield f"{plan.standard.title} is not met in: {_named(failing)}."
        if outcomes.verdict != "pass" and (outcomes.reasons or not failing):
            yield f"{plan.standard.title} could not be judged in full. {' '.join(outcomes.reasons[:3])}".strip()
    if damage.verdict != "pass" and all(rule.verdict == "pass" for rule in damage.rules):
        yield f"The damage cases have no verdict. {' '.join(damage.plan.warnings)}".strip()


def _subdivision(ship: Ship, result: SubdivisionResult | None) -> Iterator[str]:
    vessel = ship.vessel
    yield from index_easings(ship) if takes_index(vessel) else ()
    if result is None:
        if needs_index(vessel):
            yield "SOLAS II-1 asks for the index of a ship of her type and length, and it has not been calculated."
    elif result.verdict not in ("pass", "not_applicable"):
        unmet = [criterion.title for criterion in result.criteria if criterion.status in ("fail", "not_evaluated")]
        unmet += [check.condition.name for check in result.conditions if check.status in ("fail", "not_evaluated")]
        words = "It is not met" if result.verdict == "fail" else "It has no verdict"
        yield " ".join([f"{words}: {_named(unmet)}." if unmet else f"{words}.", *result.missing])
