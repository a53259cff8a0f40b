"""The one entry to the deterministic damage rules: which of them apply, and how each judges a flooded ship."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc_engine.model import Condition, Vessel
from calc_engine.model.damage import DamageRule, RuleName
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.damage import ibc, igc, load_lines, marpol_28, naval
from calc_engine.rules.damage.standard import DamageStandard, Placement
from calc_engine.rules.damage.survival import RANGE
from calc_engine.rules.intact.is2008_supply import LONGEST
from calc_engine.ship import Ship
from calc_engine.statics.floating import Position
from calc_engine.statics.quick_look import Sketch, quick_look
from calc_engine.statics.residual import Flooded, Openings, Rest

_INSTRUMENTS = {"marpol": marpol_28, "load_lines": load_lines, "ibc": ibc, "igc": igc, "naval": naval}
_BY_TYPE: dict[RuleName, tuple[str, str]] = {
    "marpol": ("oil_tanker", "an oil tanker"),
    "ibc": ("chemical_tanker", "a chemical tanker"),
    "igc": ("gas_carrier", "a gas carrier"),
    "naval": ("naval", "a naval ship"),
}
_SOLAS_TYPES = ("general_cargo", "bulk_carrier", "container", "timber", "roro_cargo")
# Tonnes a square metre of deck. Less than this above her deck is taken for stores and crew, and not for cargo.
STORES_ON_DECK = 0.05
# In metres: the length of a type A ship up to which Load Lines asks for no damage stability.
LONGEST_WITHOUT_FLOODING = 150

# Listed cases are still flooded when no rule judges them.
NO_RULE = DamageStandard(
    "",
    "Listed cases, without a rule",
    Placement("anywhere", "with_neighbours", ""),
    (),
    0.0,
    has_stages=False,
    reason="No deterministic rule applies. Choose one to have these cases judged.",
    generates=False,
)


# The margins, as shares of their limits, that a quick look must show. Its position of rest is exact.
_AMPLE = {"max_gz": 1.0, "area": 1.0, "range": 0.1}


@dataclass(frozen=True)
class Ample:
    rest: Rest
    criteria: list[CriterionResult]


@dataclass(frozen=True)
class Applicability:
    """`applies` is what the ship's particulars say, for the `reason` given; `used` is after the designer's choice."""

    rule: str
    title: str
    applies: bool
    reason: str
    used: bool


def applicability(vessel: Vessel) -> list[Applicability]:
    chosen = None if vessel.damage_rules is None else {given.rule for given in vessel.damage_rules}
    rows = []
    for rule, instrument in _INSTRUMENTS.items():
        applies, reason = _load_lines_apply(vessel) if rule == "load_lines" else _type_applies(vessel, rule)
        rows.append(
            Applicability(rule, instrument.TITLE, applies, reason, applies if chosen is None else rule in chosen)
        )
    return rows


def _type_applies(vessel: Vessel, rule: str) -> tuple[bool, str]:
    kind, words = next(entry for name, entry in _BY_TYPE.items() if name == rule)
    if vessel.type is None:
        return False, "The ship's type is not given."
    return vessel.type == kind, f"She is {'' if vessel.type == kind else 'not '}{words}."


def _load_lines_apply(vessel: Vessel) -> tuple[bool, str]:
    kind, length = vessel.freeboard_type, vessel.rule_length
    if kind is None:
        return False, "The freeboard type is not given; it applies to types A, B-60 and B-100."
    if kind == "B":
        return False, "She has the full type B freeboard."
    least = LONGEST_WITHOUT_FLOODING if kind == "A" else 100
    over = length > least
    return over, f"She has a type {kind} freeboard, and L of {length:g} m is {'' if over else 'not '}over {least} m."


def is_probabilistic(vessel: Vessel, *judged: Condition) -> bool:
    """Whether she is left to the subdivision index of SOLAS II-1, if she is long enough for it.

    Load Lines regulation 27 takes its place, but not for a ship with cargo on deck.
    The `judged` conditions count beside her stored ones.
    """
    if vessel.is_passenger_ship:
        return vessel.type not in ("fishing", "naval")
    if vessel.type not in _SOLAS_TYPES and not (vessel.type == "offshore_supply" and vessel.rule_length > LONGEST):
        return False
    return not _load_lines_apply(vessel)[0] or _carries_deck_cargo(vessel, judged)


def _carries_deck_cargo(vessel: Vessel, judged: Sequence[Condition]) -> bool:
    """By her type, or by any sign of it in a condition."""

    tanks = {own.name for own in vessel.spaces if own.tank and own.tank.content == "cargo" and not own.cut_to_hull}

    def on_deck(condition: Condition) -> bool:
        high = sum(item.mass for item in condition.items if item.vcg > vessel.depth)
        heavy = high > STORES_ON_DECK * vessel.length_bp * vessel.breadth
        signs = condition.windage, condition.intact.timber, condition.intact.deck_pipes, tanks & set(condition.tanks)
        return heavy or condition.load == "deck_cargo" or any(signs)

    return vessel.type in ("container", "timber", "offshore_supply") or any(map(on_deck, (*judged, *vessel.conditions)))


def given_rules(vessel: Vessel) -> list[DamageRule]:
    """Those that the vessel lists; if it has no such list, those that apply."""
    if vessel.damage_rules is not None:
        return list(vessel.damage_rules)
    return [DamageRule.model_validate({"rule": row.rule}) for row in applicability(vessel) if row.applies]


def standard(ship: Ship, given: DamageRule) -> DamageStandard:
    found: DamageStandard = _INSTRUMENTS[given.rule].standard(ship, given)
    row = next(row for row in applicability(ship.vessel) if row.rule == given.rule)
    missing = list(found.missing)
    if ship.vessel.summer_draught is None and any(extent.breadth for extent in found.extents):
        missing.insert(0, "Enter the summer draught: damage is measured from the shell at that waterline.")
    if not ship.spaces:
        missing.insert(0, "Enter the spaces: there is nothing to flood yet.")
    return replace(
        found,
        reason=row.reason if row.applies else f"Chosen by the designer. {row.reason}",
        generates=given.generate,
        missing=tuple(missing) if given.generate else (),
    )


def criteria(rule: str) -> tuple[Criterion, ...]:
    if rule == "naval":
        return naval.CRITERIA
    shared: tuple[Criterion, ...] = _INSTRUMENTS[rule].SURVIVAL.criteria if rule else ()
    return (*shared, load_lines.GM) if rule == "load_lines" else shared


def judge(rule: str, flooded: Flooded, condition: Condition | None, final: bool = True) -> list[CriterionResult]:
    """Intermediate stages meet the criteria of the final one (MSC.1/Circ.1461 9.1), but for the GM of Load Lines."""
    if not rule:
        return []
    if rule == "naval":
        return naval.judge(flooded, condition)
    return _survival(rule, flooded.sides, flooded.curve.upright, final, whole_range=True)


def judge_quickly(rule: str, sketch: Sketch, openings: Openings, final: bool) -> Ample | None:
    """None unless a quick look shows her far from every limit; the converged curve must then decide."""
    if rule in ("", "naval") or (look := quick_look(sketch, openings)) is None:
        return None
    if any(side.sure_to < side.start + RANGE for side in look.sides):
        return None
    results = _survival(rule, look.sides, look.upright, final, whole_range=False)
    for result in results:
        if result.relative_margin is not None and result.relative_margin < _AMPLE.get(result.id.split(".")[1], 0.0):
            return None
    return Ample(look.sides[0], results)


def _survival(
    rule: str, sides: Sequence[Rest], upright: Position, final: bool, whole_range: bool
) -> list[CriterionResult]:
    results: list[CriterionResult] = _INSTRUMENTS[rule].SURVIVAL.judge(sides, whole_range)
    return [*results, load_lines.metacentric_height(upright)] if rule == "load_lines" and final else results
