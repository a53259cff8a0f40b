"""The one entry to the intact criteria: how a condition is loaded for them, and which of them apply."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from calc_engine.advice import Advice
from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.model import Condition
from calc_engine.rules.clause import Clause, MissingInputError
from calc_engine.rules.criterion import CriterionResult, verdict_of
from calc_engine.rules.intact.allowances import allowance_warnings, with_allowances
from calc_engine.rules.intact.is2008_container import FormFactor, form_factor
from calc_engine.rules.intact.is2008_general import general_clauses
from calc_engine.rules.intact.is2008_passenger import CROWDING, TURNING, Heeling, heeling_of
from calc_engine.rules.intact.is2008_timber import ADVISED_GM_TO_BREADTH
from calc_engine.rules.intact.is2008_weather import AREA_RATIO, HEEL, Weather, weather_of
from calc_engine.rules.intact.marpol_27 import SlackBallast, slack_ballast_of
from calc_engine.rules.intact.sets import Selection, select
from calc_engine.ship import Ship
from calc_engine.statics.loading import Loading, load
from calc_engine.statics.stability import Side, Stability

# The sets that may stand in for A/2.2, and on what terms.
_ALTERNATIVES = {
    "is2008_wide_hull": "the alternative for wide hulls, which needs the flag's consent",
    "is2008_offshore_supply": "the criteria for supply vessels, which are for a hull that makes A/2.2 impracticable",
    "is2008_container": "the criteria for container ships, which need the flag's consent",
    "is2008_timber": "the criteria for timber, which need a secured stow of full beam between the superstructures",
}


@dataclass(frozen=True)
class Details:
    """The sets that were applied, and the working of those criteria that have any."""

    sets: tuple[str, ...] = ()
    weather: Weather | None = None
    crowding: Heeling | None = None
    turning: Heeling | None = None
    form_factor: FormFactor | None = None
    slack_ballast: SlackBallast | None = None


@dataclass(frozen=True)
class Assessment:
    criteria: list[CriterionResult]
    details: Details
    warnings: list[str]


def load_with_allowances(ship: Ship, condition: Condition) -> Loading:
    """The condition with the weights and buoyancy that the rules add to it."""
    loading = load(ship, condition)
    try:
        return with_allowances(loading, condition)
    except InputError as error:
        raise error.within(f"conditions[{condition.name}]") from None


def clauses(ship: Ship, condition: Condition) -> list[Clause]:
    """The criteria that apply, to be evaluated one at a time. Raises InputError for an unknown set."""
    return select(ship, condition).clauses


def assess(stability: Stability, condition: Condition) -> Assessment:
    selection = select(stability.ship, condition)
    criteria = [clause.evaluate(stability, condition) for clause in selection.clauses]
    details = _details(stability, condition, selection, {result.id: result for result in criteria})
    warnings = [
        *allowance_warnings(stability.ship, condition),
        *(details.weather.warnings if details.weather else ()),
        *_warnings(stability, condition, selection, criteria),
    ]
    return Assessment(criteria, details, warnings)


def side_of(result: CriterionResult, stability: Stability) -> Side:
    """The side on which it was judged."""
    return next(side for side in stability.sides.values() if side.name == (result.side or "starboard"))


def _details(
    stability: Stability, condition: Condition, selection: Selection, results: dict[str, CriterionResult]
) -> Details:
    """Working that cannot be found is left out: its criterion gives the reason."""
    unavailable = suppress(MissingInputError, NoEquilibriumError)
    weather = factor = slack = None
    heelings: dict[str, Heeling] = {}
    if selection.weather:
        with unavailable:
            side = side_of(results.get(AREA_RATIO.id) or results[HEEL.id], stability)
            weather = weather_of(stability, condition, selection.weather, side)
    for result in filter(None, map(results.get, (CROWDING.id, TURNING.id))):
        if result.status in ("pass", "fail"):
            heelings[result.id] = heeling_of(result, stability, condition, side_of(result, stability))
    if any(id.startswith("is2008.container_") for id in results):
        with unavailable:
            factor = form_factor(stability, condition)
    if any(id.startswith("marpol27.") for id in results):
        with unavailable:
            slack = slack_ballast_of(stability, condition)
    return Details(selection.names, weather, heelings.get(CROWDING.id), heelings.get(TURNING.id), factor, slack)


def _warnings(
    stability: Stability, condition: Condition, selection: Selection, criteria: list[CriterionResult]
) -> Iterator[str]:
    vessel = stability.vessel
    if not (
        condition.criteria or vessel.criteria or vessel.windage or selection.weather or vessel.type == "oil_tanker"
    ):
        text = "The vessel has no windage outlines, so the weather criterion is not checked."
        yield Advice(text, "The weather criterion has not been checked.", "windage")
    passes = verdict_of(result.status for result in criteria) == "pass"
    alternatives = [text for name, text in _ALTERNATIVES.items() if name in selection.names]
    if passes and alternatives:
        general = [clause.evaluate(stability, condition).status for clause in general_clauses()]
        if "fail" in general:
            yield f"She does not meet IS Code A/2.2, and passes only by {alternatives[0]}."
    if condition.intact.timber and stability.gm_fluid > (advised := ADVISED_GM_TO_BREADTH * vessel.breadth):
        yield f"GM is over 3% of the breadth, {advised:.2f} m, which IS Code B/3.7.5 advises against with timber."
    if vessel.passengers > 12 and not (condition.criteria or vessel.criteria or "is2008_passenger" in selection.names):
        text = "She carries more than 12 passengers, but her type does not bring in the criteria for passenger ships."
        yield Advice(text, "The criteria for passenger ships have not been checked.")
