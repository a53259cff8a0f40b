"""What a reader must know before anything else: which conditions comply, and what is still provisional."""

from collections.abc import Sequence

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.booklet import BookletResults
from calc_engine.model import Vessel
from calc_engine.rules.damage.solas import SHORTEST_CARGO_SHIP
from calc_engine.ship import Ship
from calc_engine.wording import first_few
from stability_site.reporting.blocks import Block, Level, Notice
from stability_site.reporting.booklet.lightship import lightship_doubt
from stability_site.reporting.booklet.outline import chapter

MOST_NAMED = 6
LEVELS: dict[str, Level] = {"pass": "pass", "fail": "fail", "not_evaluated": "warning"}
OMISSIONS = {
    "cross_curves": "There are no cross curves.",
    "limits": "There are no limiting curves.",
    "damage": "The damage cases could not be calculated.",
    "subdivision": "The subdivision index could not be calculated.",
    "second_generation": "The second generation criteria could not be applied.",
}


def omitted(results: BookletResults, *parts: str) -> list[Block]:
    """Says which of these parts are missing, and why."""
    return [Notice("warning", results.omissions[part], OMISSIONS[part]) for part in parts if part in results.omissions]


def no_damage(vessel: Vessel) -> Notice:
    text = "Damage stability has not been calculated. This booklet covers the intact ship only."
    passenger = vessel.is_passenger_ship
    if passenger or (vessel.type not in (None, "fishing", "other") and vessel.rule_length >= SHORTEST_CARGO_SHIP):
        return Notice("warning", f"{text} A ship of her type and size normally needs it.")
    return Notice("info", text)


def _damage_notices(vessel: Vessel, results: BookletResults) -> list[Block]:
    parts = {"Damage cases.": results.damage and results.damage.result, "Subdivision index.": results.subdivision}
    texts = {"pass": "The criteria are met", "fail": "The criteria are not met", "not_evaluated": "There is no verdict"}
    notices: list[Block] = [
        Notice(LEVELS[part.verdict], f"{texts[part.verdict]}; see {chapter('damage')}.", title)
        for title, part in parts.items()
        if part
    ]
    if results.damage and (vessel.damage.switched_off or vessel.damage.excluded_conditions):
        text = f"The designer has left out some cases or conditions; {chapter('damage')} says which."
        notices.append(Notice("warning", text, "Not every damage is checked."))
    return notices or [no_damage(vessel)]


def _named(conditions: Sequence[ConditionResult]) -> str:
    return first_few([condition.name for condition in conditions], MOST_NAMED, "; ")


def intact_notices(conditions: Sequence[ConditionResult]) -> list[Block]:
    if not conditions:
        return [Notice("warning", "No loading condition has been defined.", "Intact stability.")]
    notices: list[Block] = []
    if failed := [condition for condition in conditions if condition.verdict == "fail"]:
        text = f"The ship must not put to sea loaded as in: {_named(failed)}."
        notices.append(Notice("fail", text, "Intact criteria are not met."))
    if unjudged := [condition for condition in conditions if condition.verdict == "not_evaluated"]:
        notices.append(Notice("warning", f"There is no verdict for: {_named(unjudged)}.", "Intact criteria are open."))
    if not notices:
        count = "The one condition meets" if len(conditions) == 1 else f"All {len(conditions)} conditions meet"
        notices.append(Notice("pass", f"{count} the criteria of {chapter('criteria')}.", "Intact stability."))
    if overloaded := [condition for condition in conditions if condition.overloaded]:
        notices.append(
            Notice("warning", f"The summer load line is under water in: {_named(overloaded)}.", "Overloaded.")
        )
    return notices


def _limit_notices(results: BookletResults) -> list[Block]:
    """The limiting curves are simpler than a condition's own calculation, so the two can disagree near the line."""
    passing = {condition.name for condition in results.conditions if condition.verdict == "pass"}
    outside = {c.name for c in results.limits.conditions if c.is_beyond_limit} if results.limits else set()
    if not (both := [condition for condition in results.conditions if condition.name in passing & outside]):
        return []
    text = f"These meet the intact criteria by their own calculation, but lie outside the limits of {chapter('limits')}"
    return [Notice("warning", f"{text}: {_named(both)}.", "Limiting KG.")]


def opening_notices(ship: Ship, results: BookletResults) -> list[Block]:
    blocks = [
        *intact_notices(results.conditions),
        *_damage_notices(ship.vessel, results),
        *_limit_notices(results),
        *omitted(results, *OMISSIONS),
    ]
    return [*blocks, *(lightship_doubt(ship.vessel.lightship, results) if ship.vessel.lightship else [])]
