"""The one entry to the intact criteria: how a condition is loaded for them, and which of them apply."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from calc_engine.advice import Advice
from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.model import Condition
from calc_engine.rules.clause import Clause, MissingInputError
from calc_engine.rules.criterion import CriterionResult, verdict_of
from calc_engine.rules.intact.allowances import allowance_warnings, with_allowances
from calc_engine.rules.intact.alternatives import alternative_warnings, other_way
from calc_engine.rules.intact.is2008_container import FormFactor, form_factor
from calc_engine.rules.intact.is2008_passenger import CROWDING, TURNING, Heeling, heeling_of
from calc_engine.rules.intact.is2008_timber import ADVISED_GM_TO_BREADTH
from calc_engine.rules.intact.is2008_weather import AREA_RATIO, HEEL, Weather, weather_of
from calc_engine.rules.intact.marpol_27 import SlackBallast, slack_ballast_of
from calc_engine.rules.intact.sets import Selection, select
from calc_engine.rules.pitch import pitch_failures
from calc_engine.ship import Ship
from calc_engine.ship.deck_edge import low_stretches
from calc_engine.statics.loading import Loading, load
from calc_engine.statics.stability import Side, Stability


@dataclass(frozen=True)
class Details:
    """The sets that were applied, and the working of those criteria that have any.

    `other_way` is another way of complying, which is shown and not counted.
    """

    sets: tuple[str, ...] = ()
    weather: Weather | None = None
    crowding: Heeling | None = None
    turning: Heeling | None = None
    form_factor: FormFactor | None = None
    slack_ballast: SlackBallast | None = None
    other_way: list[CriterionResult] = field(default_factory=list)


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
        *_low_edge_warnings(stability, condition, selection, criteria),
    ]
    return Assessment([*pitch_failures(stability.gm_longitudinal), *criteria], details, warnings)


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
    shown = other_way(stability, condition, list(results.values()))
    if any(result.id.startswith("is2008.container_") for result in (*results.values(), *shown)):
        with unavailable:
            factor = form_factor(stability, condition)
    if any(id.startswith("marpol27.") for id in results):
        with unavailable:
            slack = slack_ballast_of(stability, condition)
    crowding, turning = heelings.get(CROWDING.id), heelings.get(TURNING.id)
    return Details(selection.names, weather, crowding, turning, factor, slack, shown)


def _warnings(
    stability: Stability, condition: Condition, selection: Selection, criteria: list[CriterionResult]
) -> Iterator[str]:
    vessel = stability.vessel
    if not (
        condition.criteria or vessel.criteria or vessel.windage or selection.weather or vessel.type == "oil_tanker"
    ):
        text = "The vessel has no windage outlines, so the weather criterion is not checked."
        yield Advice(text, "The weather criterion has not been checked.", "windage")
    if verdict_of(result.status for result in criteria) == "pass":
        yield from alternative_warnings(stability, condition, selection.names)
    crowding = vessel.intact.crowding
    crowds = any(result.id == CROWDING.id and result.actual is not None for result in criteria)
    if crowds and crowding and crowding.passenger_vcg is None:
        caveat = "The heel from crowding leaves out any rise of G as the passengers go to higher decks."
        cure = (
            "Unless the condition has them there, enter the deck areas and the passengers' VCG in the ship-type data."
        )
        yield Advice(f"{caveat} {cure}", caveat)
    if condition.intact.timber and stability.gm_fluid > (advised := ADVISED_GM_TO_BREADTH * vessel.breadth):
        yield f"GM is over 3% of the breadth, {advised:.2f} m, which IS Code B/3.7.5 advises against with timber."


def _low_edge_warnings(
    stability: Stability, condition: Condition, selection: Selection, criteria: list[CriterionResult]
) -> Iterator[str]:
    """For criteria that she would meet if the edge that was found were nowhere under the moulded depth."""
    failed = [clause for clause, result in zip(selection.clauses, criteria, strict=True) if result.status == "fail"]
    ship, vessel = stability.ship, stability.vessel
    if not failed or vessel.deck_edge or not (low := low_stretches(ship.deck_lines, vessel.depth)):
        return
    edge = tuple((x, y, max(z, vessel.depth)) for x, y, z in ship.deck_edge.tolist())
    ship = ship.with_vessel(vessel.model_copy(update={"deck_edge": edge}))
    raised = Stability(replace(stability.loading, ship=ship), stability)
    if titles := [clause.criterion.title for clause in failed if clause.evaluate(raised, condition).status == "pass"]:
        yield Advice(
            f"She fails {' and '.join(f'“{title}”' for title in titles)} only because the deck edge, as found from "
            f"the hull, lies {vessel.depth - low[0].z:.2f} m below the moulded depth from x = {low[0].aft:.1f} to "
            f"{low[0].forward:.1f} m. If that is not her freeboard deck, the right edge must be entered.",
            "A criterion fails only because the deck edge is taken to lie below the moulded depth.",
        )
