"""The criteria that may stand in for IS Code A/2.2. One that was not chosen never fails a ship that meets A/2.2."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calc_engine.model import Condition
from calc_engine.rules.clause import Clause, shared
from calc_engine.rules.criterion import CriterionResult, verdict_of
from calc_engine.rules.intact import is2008_container as container
from calc_engine.rules.intact import is2008_supply as supply
from calc_engine.rules.intact import is2008_timber as timber
from calc_engine.rules.intact.is2008_general import general_clauses
from calc_engine.rules.intact.is2008_weather import WeatherRule, weather_clauses
from calc_engine.statics.stability import Stability

# On what terms each set stands in.
TERMS = {
    "is2008_wide_hull": "the alternative for wide hulls, which needs the flag's consent",
    "is2008_offshore_supply": "the criteria for supply vessels, which are for a hull that makes A/2.2 impracticable",
    "is2008_container": "the criteria for container ships, which need the flag's consent",
    "is2008_timber": "the criteria for timber, which need a secured stow of full beam between the superstructures",
}
NOT_NEEDED = "She meets IS Code A/2.2, so she does not need this alternative to it."


def _general(stability: Stability, condition: Condition, with_wind: bool) -> list[CriterionResult]:
    """The timber criteria ease the limit on the steady heel too, so without them she must meet it in full."""
    clauses = [*general_clauses(), *(weather_clauses(WeatherRule())[:1] if with_wind else ())]
    return [clause.evaluate(stability, condition) for clause in clauses]


def unless_general_is_met(clause: Clause) -> Clause:
    """For a set that her type brought in. Any criterion that does not stand in for A/2.2 is left as it is."""
    if clause.criterion.clause not in (supply.CLAUSE, timber.CLAUSE) or clause.criterion.id.startswith(
        "is2008.weather"
    ):
        return clause

    def check(stability: Stability, condition: Condition) -> CriterionResult:
        result = clause.check(stability, condition)
        if result.status != "fail":
            return result
        general = shared(_general, stability, condition, clause.criterion.clause == timber.CLAUSE)
        if verdict_of(found.status for found in general) != "pass":
            return result
        return replace(result, status="not_applicable", margin=None, relative_margin=None, note=NOT_NEEDED)

    return Clause(clause.criterion, check)


def other_way(stability: Stability, condition: Condition, counted: Sequence[CriterionResult]) -> list[CriterionResult]:
    """What is shown beside her criteria: A/2.2 where it excused her, or B/2.3 where she could have chosen it."""
    vessel = stability.vessel
    for excused in (result for result in counted if result.note == NOT_NEEDED):
        return shared(_general, stability, condition, excused.clause == timber.CLAUSE)
    if vessel.type != "container" or vessel.rule_length <= container.LONGER_THAN:
        return []
    ids = {result.id for result in counted}
    unchosen = [clause for clause in container.container_clauses() if clause.criterion.id not in ids]
    return [clause.evaluate(stability, condition) for clause in unchosen]


def alternative_warnings(stability: Stability, condition: Condition, names: Sequence[str]) -> Iterator[str]:
    """For a condition that passes."""
    terms = [text for name, text in TERMS.items() if name in names]
    if terms and any(result.status == "fail" for result in shared(_general, stability, condition, False)):
        yield f"She does not meet IS Code A/2.2, and passes only by {terms[0]}."
