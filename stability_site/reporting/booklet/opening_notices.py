"""What a reader must know before anything else: which conditions comply, and what is still provisional."""

from collections.abc import Sequence

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.booklet import BookletResults
from calc_engine.model import Vessel
from calc_engine.rules.damage.instruments import applicability
from calc_engine.rules.scope import needs_index
from calc_engine.ship import Ship
from calc_engine.wording import first_few
from stability_site.reporting.blocks import Block, Notice
from stability_site.reporting.booklet.lightship import lightship_doubt
from stability_site.reporting.booklet.outline import chapter
from stability_site.reporting.presenters.compliance import outstanding, overall_table

MOST_NAMED = 6
NO_CONDITIONS = Notice("warning", "No loading condition has been defined.", "Compliance is not shown.")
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
    if needs_index(vessel) or any(rule.applies for rule in applicability(vessel)):
        return Notice("warning", f"{text} A ship of her type and size needs it.")
    return Notice("info", text)


def _damage_notices(vessel: Vessel, results: BookletResults) -> list[Block]:
    if not (results.damage or results.subdivision):
        return [no_damage(vessel)]
    if results.damage and (vessel.damage.switched_off or vessel.damage.excluded_conditions):
        text = f"The designer has left out some cases or conditions; {chapter('damage')} says which."
        return [Notice("warning", text, "Not every damage is checked.")]
    return []


def _named(conditions: Sequence[ConditionResult]) -> str:
    return first_few([condition.name for condition in conditions], MOST_NAMED, "; ")


def _compliance(conditions: Sequence[ConditionResult]) -> list[Block]:
    if not conditions:
        return [NO_CONDITIONS]
    notices: list[Block] = []
    if failed := [condition for condition in conditions if condition.compliance == "fail"]:
        notices.append(
            Notice("fail", f"The ship must not put to sea loaded as in: {_named(failed)}.", "Does not comply.")
        )
    if unjudged := [condition for condition in conditions if condition.compliance == "not_evaluated"]:
        why = outstanding([own for condition in unjudged for own in condition.instruments])
        notices.append(Notice("warning", f"In: {_named(unjudged)}. {why}", "Compliance is not shown."))
    if not notices:
        count = "The one condition meets" if len(conditions) == 1 else f"All {len(conditions)} conditions meet"
        notices.append(Notice("pass", f"{count} each of the instruments that are listed here.", "Complies."))
    return [*notices, overall_table(conditions)]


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
        *_compliance(results.conditions),
        *_damage_notices(ship.vessel, results),
        *_limit_notices(results),
        *omitted(results, *OMISSIONS),
    ]
    return [*blocks, *(lightship_doubt(ship.vessel.lightship, results) if ship.vessel.lightship else [])]
