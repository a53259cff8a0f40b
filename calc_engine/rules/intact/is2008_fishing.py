"""2008 IS Code B/2.1: fishing vessels."""

from collections.abc import Iterator
from dataclasses import replace

from calc_engine.model import Condition, Vessel
from calc_engine.rules.clause import Clause, MissingInputError
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.intact.is2008_general import GM, curve_clauses, initial_gm
from calc_engine.rules.intact.is2008_weather import AREA_RATIO, HEEL, WeatherRule, weather_clauses
from calc_engine.statics.hydrostatics import hydrostatics
from calc_engine.statics.stability import Stability

FISHING_GM = replace(GM, id="is2008.fishing_gm", clause="IS Code B/2.1.3", required=0.35)
SIMPLIFIED_GM = Criterion(
    "is2008.fishing_simplified_gm", "IS Code B/2.1.5", "GM by the simplified formula", "m", None, unconfirmed=True
)
FULL_WIND_FROM, SIMPLIFIED_UNDER = 45.0, 30.0


def fishing_clauses(vessel: Vessel) -> list[Clause]:
    accepted = vessel.intact.fishing_gm
    return [*curve_clauses(), initial_gm(replace(FISHING_GM, required=accepted) if accepted else FISHING_GM)]


def fishing_weather(vessel: Vessel) -> WeatherRule:
    return WeatherRule(pressure_by_height=vessel.rule_length < FULL_WIND_FROM)


def fishing_weather_clauses(vessel: Vessel) -> list[Clause]:
    rule = fishing_weather(vessel)
    heel, area_ratio = (
        replace(criterion, clause="IS Code B/2.1.4", unconfirmed=rule.pressure_by_height)
        for criterion in (HEEL, AREA_RATIO)
    )
    return weather_clauses(rule, heel, area_ratio)


def simplified_gm(breadth: float, depth: float, freeboard: float, superstructure_share: float) -> float:
    """The least GM of a decked vessel under 30 m; `superstructure_share` is of her length."""
    ratio = freeboard / breadth
    terms = 0.075 - 0.37 * ratio + 0.82 * ratio**2 - 0.014 * breadth / depth - 0.032 * superstructure_share
    return 0.53 + 2 * breadth * terms


def _outside_range(vessel: Vessel, breadth: float, freeboard: float, share: float) -> Iterator[str]:
    if vessel.rule_length >= SIMPLIFIED_UNDER:
        yield f"she is {vessel.rule_length:g} m long, not under 30 m"
    if not 0.02 <= freeboard / breadth <= 0.2:
        yield f"f/B is {freeboard / breadth:.3f}, not from 0.02 to 0.20"
    if share >= 0.6:
        yield f"ls/L is {share:.2f}, not under 0.6"
    if not 1.75 <= breadth / vessel.depth <= 2.15:
        yield f"B/D is {breadth / vessel.depth:.2f}, not from 1.75 to 2.15"


def _simplified_gm(stability: Stability, _: Condition) -> CriterionResult:
    vessel = stability.vessel
    if vessel.summer_draught is None:
        raise MissingInputError("Enter the summer draught: the formula takes length and breadth on that waterline.")
    if vessel.intact.superstructure_length is None:
        raise MissingInputError("Enter the superstructure's length in the ship-type data: 0 if there is none.")
    freeboard = float(stability.upright.height_of(stability.ship.deck_edge).min())
    deepest = hydrostatics(stability.ship, min(vessel.summer_draught, vessel.depth - 1e-6))
    breadth, share = deepest.waterline_breadth, vessel.intact.superstructure_length / deepest.waterline_length
    if outside := "; ".join(_outside_range(vessel, breadth, freeboard, share)):
        return SIMPLIFIED_GM.without_value("not_evaluated", f"The formula does not hold: {outside}.")
    required = simplified_gm(breadth, vessel.depth, freeboard, share)
    return SIMPLIFIED_GM.judge(stability.gm_fluid, required, f"Least freeboard {freeboard:.3f} m.")


def small_fishing_clauses() -> list[Clause]:
    return [Clause(SIMPLIFIED_GM, _simplified_gm)]
