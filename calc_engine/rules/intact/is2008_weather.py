"""2008 IS Code A/2.3: severe wind and rolling."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc_engine.advice import Advice
from calc_engine.constants import GRAVITY
from calc_engine.model import Condition
from calc_engine.rules.clause import Clause, MissingInputError, shared
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.intact.heeling import HeelingArm, heel_under
from calc_engine.statics.stability import Side, Stability
from calc_engine.statics.windage import Windage, windage

HEEL = Criterion("is2008.weather_heel", "IS Code A/2.3.1", "Heel in a steady wind", "°", 16.0, "at_most")
AREA_RATIO = Criterion("is2008.weather_area_ratio", "IS Code A/2.3.1", "Wind and rolling: area b over area a", "", 1.0)

PRESSURE, GUST = 504.0, 1.5
GREATEST_STEADY_HEEL, SHARE_OF_DECK_EDGE, LAST_ANGLE = 16.0, 0.8, 50.0
SHARP_BILGE = 0.7
# A share of the windage that is too small to be worth a warning.
NEGLIGIBLE = 0.01

Table = tuple[tuple[float, ...], tuple[float, ...]]
X1: Table = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.3, 3.4, 3.5),
    (1.0, 0.98, 0.96, 0.95, 0.93, 0.91, 0.9, 0.88, 0.86, 0.84, 0.82, 0.8),
)
X2: Table = ((0.45, 0.5, 0.55, 0.6, 0.65, 0.7), (0.75, 0.82, 0.89, 0.95, 0.97, 1.0))
K: Table = ((0.0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.7))
STEEPNESS: Table = ((6, 7, 8, 12, 14, 16, 18, 20), (0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035))
# MSC.1/Circ.1200, table 4.5.1.
EXTENDED_STEEPNESS: Table = (
    (6, 7, 8, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30),
    (0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.032, 0.028, 0.025, 0.023, 0.021, 0.02),
)
# B/2.1.4: pressure by the height of the windage's centre, for fishing vessels under 45 m.
FISHING_PRESSURE: Table = ((1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504))


@dataclass(frozen=True)
class WeatherRule:
    """The ways in which other parts of the rules vary the criterion."""

    steepness: Table = STEEPNESS
    pressure_by_height: bool = False
    deck_edge_limit: bool = True


@dataclass(frozen=True)
class Wind:
    """`lever_arm` is the Code's Z; `steady` and `gust` are its lw1 and lw2."""

    windage: Windage
    pressure: float
    lever_arm: float
    steady: float
    gust: float


@dataclass(frozen=True)
class Roll:
    """The Code's angle of roll with its factors. `period`, `s` and `angle` are None without a positive GM."""

    waterline_length: float
    draught: float
    breadth_to_draught: float
    block_coefficient: float
    keel_ratio: float
    og: float
    gm: float
    x1: float
    x2: float
    k: float
    r: float
    c: float
    period: float | None
    s: float | None
    angle: float | None
    from_model_tests: bool


@dataclass(frozen=True)
class Rolling:
    """Angles are to leeward: from `windward` (φ0 − φ1) through `gust_heel` to `end` (φ2), which `ended_by` explains.

    `reason` says why there are no areas.
    """

    side: str
    steady_heel: float | None
    windward: float | None = None
    gust_heel: float | None = None
    end: float | None = None
    ended_by: str = ""
    area_a: float | None = None
    area_b: float | None = None
    reason: str = ""


@dataclass(frozen=True)
class Weather:
    """The working on the side with the worse areas."""

    wind: Wind
    roll: Roll
    rolling: Rolling
    deck_edge_angle: float | None
    heel_limit: float
    warnings: list[str]
    deck_edge_point: tuple[float, float, float] | None = None


def look_up(table: Table, value: float) -> float:
    """Linear between the entries, and level beyond them."""
    return float(np.interp(value, *table))


def wind_lever(pressure: float, area: float, lever_arm: float, displacement: float) -> float:
    """A/2.3.2, for Pa, m², m and t."""
    return pressure * area * lever_arm / (1000 * GRAVITY * displacement)


def roll_period(c: float, breadth: float, gm: float) -> float:
    return 2 * c * breadth / math.sqrt(gm)


def wind_of(stability: Stability, condition: Condition, pressure_by_height: bool = False) -> Wind:
    side_view, settings = windage(stability.ship, stability.upright, condition), stability.vessel.intact
    if side_view is None:
        raise MissingInputError("Enter the vessel's windage outlines.")
    standard = look_up(FISHING_PRESSURE, side_view.height) if pressure_by_height else PRESSURE
    pressure = settings.wind_pressure or standard
    half_draught = stability.hydrostatics.draught / 2
    arm = side_view.height + half_draught if settings.wind_lever_from == "half_draught" else side_view.lever
    steady = wind_lever(pressure, side_view.area, arm, stability.displacement)
    return Wind(side_view, pressure, arm, steady, GUST * steady)


def roll_of(stability: Stability, condition: Condition, steepness: Table = STEEPNESS) -> Roll:
    """A/2.3.4. KG and GM are corrected for free surfaces."""
    vessel, upright, gm = stability.vessel, stability.hydrostatics, stability.gm_fluid
    length, breadth, draught = upright.waterline_length, vessel.breadth, upright.draught
    if draught <= 0:
        raise MissingInputError("The mean draught is not above the baseline. Check the hull's offset.")
    block = upright.volume / (length * breadth * draught)
    keel_ratio = 100 * (vessel.bilge_keel_area + vessel.intact.bar_keel_area) / (length * breadth)
    x1, x2 = look_up(X1, breadth / draught), look_up(X2, block)
    k = SHARP_BILGE if vessel.sharp_bilge else look_up(K, keel_ratio)
    og = stability.kg_fluid - draught
    r = 0.73 + 0.6 * og / draught
    c = 0.373 + 0.023 * breadth / draught - 0.043 * length / 100
    period = roll_period(c, breadth, gm) if gm > 0 else None
    s = None if period is None else look_up(steepness, period)
    angle = None if s is None else 109 * k * x1 * x2 * math.sqrt(max(r, 0.0) * s)
    tested = condition.intact.roll_angle
    return Roll(
        waterline_length=length,
        draught=draught,
        breadth_to_draught=breadth / draught,
        block_coefficient=block,
        keel_ratio=keel_ratio,
        og=og,
        gm=gm,
        x1=x1,
        x2=x2,
        k=k,
        r=r,
        c=c,
        period=period,
        s=s,
        angle=tested or angle,
        from_model_tests=tested is not None,
    )


def _steady_heel(stability: Stability, condition: Condition, rule: WeatherRule, side: Side) -> float | None:
    return heel_under(side.curve, HeelingArm(shared(wind_of, stability, condition, rule.pressure_by_height).steady))


def _heel_limit(rule: WeatherRule, side: Side) -> float:
    if not rule.deck_edge_limit:
        return GREATEST_STEADY_HEEL
    # A deck edge that stays dry to here cannot set the limit, so the rest of the curve is not needed.
    found = side.curve.immersion(side.ship.deck_edge, 0.0, GREATEST_STEADY_HEEL / SHARE_OF_DECK_EDGE)
    return SHARE_OF_DECK_EDGE * found[0] if found else GREATEST_STEADY_HEEL


def _rolling(stability: Stability, condition: Condition, rule: WeatherRule, side: Side) -> Rolling:
    wind, curve = shared(wind_of, stability, condition, rule.pressure_by_height), side.curve
    roll = shared(roll_of, stability, condition, rule.steepness)
    steady = shared(_steady_heel, stability, condition, rule, side)
    if steady is None:
        return Rolling(side.name, None, reason="GZ never reaches the lever of the steady wind.")
    if roll.angle is None:
        return Rolling(side.name, steady, reason="GM is not positive, so she has no period of roll.")
    windward = steady - roll.angle
    if curve.gz(windward) > wind.gust:
        return Rolling(side.name, steady, windward, reason="She rolls to windward past her range of stability.")
    gust = heel_under(curve, HeelingArm(wind.gust))
    if gust is None:
        return Rolling(side.name, steady, windward, reason="GZ never reaches the lever of the gust.")
    end, ended_by = side.until_flooded(LAST_ANGLE), "downflooding"
    if end == LAST_ANGLE:
        ended_by = "the limit of 50°"
    if end > gust and (second := curve.falls_to(wind.gust, gust, end)) is not None:
        end, ended_by = second, "the second intercept"
    area_a = wind.gust * math.radians(gust - windward) - curve.area(windward, gust)
    area_b = max(curve.area(gust, end) - wind.gust * math.radians(end - gust), 0.0) if end > gust else 0.0
    return Rolling(side.name, steady, windward, gust, end, ended_by, area_a, area_b)


def _judge_heel(criterion: Criterion, heel: float | None, limit: float) -> CriterionResult:
    if heel is None:
        return criterion.without_value("fail", "GZ never reaches the lever of the steady wind.")
    note = "The limit is 80% of the heel at which the deck edge goes under." if limit < GREATEST_STEADY_HEEL else ""
    return criterion.judge(heel, limit, note)


def _judge_areas(criterion: Criterion, rolling: Rolling) -> CriterionResult:
    if rolling.area_a is None or rolling.area_b is None:
        return criterion.without_value("fail", rolling.reason)
    if not rolling.area_b:
        return criterion.judge(0.0, note=f"There is no area b: {rolling.ended_by} comes before the heel in the gust.")
    if rolling.area_a < 1e-12:
        return criterion.without_value("not_evaluated", "There is no area a. Check the windage, KG and roll angle.")
    return criterion.judge(rolling.area_b / rolling.area_a)


def weather_clauses(rule: WeatherRule, heel: Criterion = HEEL, area_ratio: Criterion = AREA_RATIO) -> list[Clause]:
    def check_heel(stability: Stability, condition: Condition) -> CriterionResult:
        def check(side: Side) -> CriterionResult:
            return _judge_heel(heel, shared(_steady_heel, stability, condition, rule, side), _heel_limit(rule, side))

        return heel.on_worse_side(stability.sides.values(), check)

    def check_areas(stability: Stability, condition: Condition) -> CriterionResult:
        def check(side: Side) -> CriterionResult:
            return _judge_areas(area_ratio, shared(_rolling, stability, condition, rule, side))

        result = area_ratio.on_worse_side(stability.sides.values(), check)
        outside = any(outside_validity(shared(roll_of, stability, condition, rule.steepness), rule))
        note = "The roll formula is outside its range of validity." if outside else ""
        return replace(result, note=f"{result.note} {note}".strip())

    return [Clause(heel, check_heel), Clause(area_ratio, check_areas)]


def outside_validity(roll: Roll, rule: WeatherRule) -> Iterator[str]:
    """A/2.3.5: the ships from which the tables and formulas were derived."""
    if roll.from_model_tests:
        return
    if roll.breadth_to_draught >= 3.5:
        yield f"B/d is {roll.breadth_to_draught:.2f}, not under 3.5"
    if not -0.3 <= roll.og / roll.draught <= 0.5:
        yield f"KG/d − 1 is {roll.og / roll.draught:.2f}, not from −0.3 to 0.5"
    if roll.period and roll.period >= 20 and rule.steepness is STEEPNESS:
        yield f"the roll period is {roll.period:.1f} s, not under 20 s"


def weather_of(stability: Stability, condition: Condition, rule: WeatherRule, side: Side) -> Weather:
    wind = shared(wind_of, stability, condition, rule.pressure_by_height)
    roll, rolling = (
        shared(roll_of, stability, condition, rule.steepness),
        shared(_rolling, stability, condition, rule, side),
    )
    warnings = list(_warnings(stability, rule, wind, roll, rolling, stability.sides[-side.curve.side]))
    return Weather(wind, roll, rolling, side.deck_edge_angle, _heel_limit(rule, side), warnings, side.deck_edge_point)


def _warnings(
    stability: Stability, rule: WeatherRule, wind: Wind, roll: Roll, rolling: Rolling, windward: Side
) -> Iterator[str]:
    if outside := "; ".join(outside_validity(roll, rule)):
        yield Advice(
            f"The weather criterion's roll formula is outside its range of validity: {outside}. "
            "The roll angle may be taken from model tests instead.",
            "She lies outside the range of ships for which the weather criterion's angle of roll was derived.",
        )
    missed = wind.windage.hull_missed
    if not wind.windage.hull_added and missed > NEGLIGIBLE * wind.windage.area:
        yield Advice(f"The windage outlines leave out {missed:.1f} m² of the hull's side, which is not counted.")
    if stability.vessel.intact.wind_pressure:
        text = f"The wind pressure is set to {wind.pressure:g} Pa."
        yield Advice(f"{text} A lower one than the Code's needs the flag's consent.", text)
    if rolling.windward is not None and (flooded := windward.until_flooded(-rolling.windward)) < -rolling.windward:
        yield f"Her roll of {-rolling.windward:.1f}° to windward passes the downflooding angle there, {flooded:.1f}°."
