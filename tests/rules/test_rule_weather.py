"""IS Code A/2.3, with its tables typed from the Code."""

import math
from dataclasses import replace

import pytest

from calc_engine.rules.clause import MissingInputError
from calc_engine.rules.intact import is2008_weather as weather
from calc_engine.rules.intact.is2008_timber import TIMBER_WEATHER
from tests.support.stand_ins import DEGREE, at_heel, exactly, intact, judged, opening, outline

RULE = weather.WeatherRule()
TO_18_S = {6: 0.1, 7: 0.098, 8: 0.093, 12: 0.065, 14: 0.053, 16: 0.044, 18: 0.038}
TABLES = {
    "X1": {2.4: 1, 2.5: 0.98, 2.6: 0.96, 2.7: 0.95, 2.8: 0.93, 2.9: 0.91, 3: 0.9, 3.1: 0.88, 3.2: 0.86, 3.3: 0.84}
    | {3.4: 0.82, 3.5: 0.8},
    "X2": {0.45: 0.75, 0.5: 0.82, 0.55: 0.89, 0.6: 0.95, 0.65: 0.97, 0.7: 1},
    "K": {0: 1, 1: 0.98, 1.5: 0.95, 2: 0.88, 2.5: 0.79, 3: 0.74, 3.5: 0.72, 4: 0.7},
    "STEEPNESS": TO_18_S | {20: 0.035},
    "EXTENDED_STEEPNESS": TO_18_S | {20: 0.032, 22: 0.028, 24: 0.025, 26: 0.023, 28: 0.021, 30: 0.02},
    "FISHING_PRESSURE": {1: 316, 2: 386, 3: 429, 4: 460, 5: 485, 6: 504},
}
# The barge shows 60 × 6 m to the wind, 5 m above the centre of her underwater side.
STEADY = 504 * 360 * 5 / (1000 * 9.81 * 2880)


def in_wind(levers, roll=20, **keys):
    """`levers` are multiples of the steady wind's."""
    curve = {angle: lever * STEADY for angle, lever in levers.items()}
    return intact(curve, windage=outline(), condition={"intact": {"roll_angle": roll}}, **keys)


def working(case, rule=RULE):
    return weather.weather_of(*case, rule, case[0].sides[1])


def results(case, rule=RULE):
    return judged(weather.weather_clauses(rule), *case).values()


@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_linear_between_its_entries_and_level_beyond(name):
    table, (places, values) = getattr(weather, name), zip(*TABLES[name].items(), strict=True)
    places, values = (places[0] - 1, *places, places[-1] + 1), (values[0], *values, values[-1])
    for at in range(len(places) - 1):
        assert weather.look_up(table, sum(places[at : at + 2]) / 2) == exactly(sum(values[at : at + 2]) / 2)


@pytest.mark.parametrize(
    ("settings", "by_height", "pressure", "arm"),
    [
        ({}, False, 504, 5.5),
        ({}, True, 429, 5.5),
        ({"wind_pressure": 300}, True, 300, 5.5),
        ({"wind_lever_from": "half_draught"}, False, 504, 5),
    ],
)
def test_the_wind_levers(settings, by_height, pressure, arm):
    deep_keel = [{"name": "Side", "points": [[0, -1], [60, -1], [60, 10], [0, 10]]}]
    wind = weather.wind_of(*intact(windage=deep_keel, intact=settings), by_height)
    steady = pressure * 360 * arm / (1000 * 9.81 * 2880)
    assert (wind.steady, wind.gust) == exactly((steady, 1.5 * steady))


@pytest.mark.parametrize(
    ("keys", "k"),
    [({}, 1), ({"sharp_bilge": True}, 0.7), ({"bilge_keel_area": 10.8, "intact": {"bar_keel_area": 3.6}}, 0.88)],
)
def test_the_angle_of_roll(keys, k):
    stability, condition = intact(kg=4.5, correction=0.5, gm=0.81, **keys)
    stability.hydrostatics = replace(stability.hydrostatics, volume=0.6 * 2880)
    period = 2 * (0.373 + 0.023 * 3 - 0.043 * 0.6) * 12 / 0.9
    s = 0.093 + (0.065 - 0.093) * (period - 8) / 4
    roll = weather.roll_of(stability, condition)
    assert (roll.period, roll.angle) == exactly((period, 109 * k * 0.9 * 0.95 * math.sqrt((0.73 + 0.6 / 4) * s)))


def test_the_roll_of_ships_that_the_formula_does_not_suit():
    assert weather.roll_of(*intact(gm=0.0)).angle is None
    assert weather.roll_of(*intact(kg=-2)).angle == 0
    assert weather.roll_of(*intact(draught=0.5)).draught == exactly(0.5)
    stability, condition = intact()
    stability.hydrostatics = replace(stability.hydrostatics, draught=0.0)
    with pytest.raises(MissingInputError):
        weather.roll_of(stability, condition)


@pytest.mark.parametrize(
    ("edge", "rule", "limit"), [(30, RULE, 16), (20.1, RULE, 16), (19.9, RULE, 15.92), (10, TIMBER_WEATHER, 16)]
)
def test_the_steady_heel_is_limited_to_16_degrees_or_80_per_cent_of_the_deck_edge_angle(edge, rule, limit):
    heel, _ = results(in_wind({90: 9}, deck_edge=[at_heel(edge)] * 2), rule)
    assert (heel.actual, heel.required, heel.status) == (exactly(10), exactly(limit), "pass")
    assert ("80%" in heel.note) == (limit < 16)


def test_a_deck_edge_that_is_under_water_allows_no_heel():
    assert working(in_wind({90: 9}, deck_edge=[at_heel(-1)] * 2)).heel_limit == 0


@pytest.mark.parametrize(
    ("levers", "floods", "end", "ended_by", "area_b"),
    [
        ({90: 9}, None, 50, "the limit of 50°", 35 * 3.5 / 2),
        ({90: 9}, 35, 35, "downflooding", 20 * 2 / 2),
        ({30: 3, 60: 0, 90: -3}, None, 45, "the second intercept", 30 * 1.5 / 2),
        ({90: 9}, 15, 15, "downflooding", 0),
        ({90: 9}, 12, 12, "downflooding", 0),
        ({90: 9}, 16, 16, "downflooding", 0.05),
    ],
)
def test_the_areas(levers, floods, end, ended_by, area_b):
    """She heels 10° in the wind and 15° in the gust, and rolls back to −10°."""
    case, area_a = in_wind(levers, floods=floods), 25 * 2.5 / 2
    rolling, (_, ratio) = working(case).rolling, results(case)
    assert (rolling.windward, rolling.end, rolling.ended_by) == (exactly(-10), exactly(end), ended_by)
    assert (rolling.area_a, rolling.area_b) == exactly((area_a * STEADY * DEGREE, area_b * STEADY * DEGREE))
    assert (ratio.actual, ratio.required) == exactly((area_b / area_a, 1))
    assert ratio.status == ("pass" if area_b > area_a else "fail")


@pytest.mark.parametrize(
    ("levers", "reason"),
    [
        ({90: 0.9}, "steady wind"),
        ({10: 1.2, 90: 1.4}, "gust"),
        ({10: 1, 11: 2, 12: 0, 20: -2, 90: -9}, "past her range"),
    ],
)
def test_a_ship_that_the_wind_overpowers_fails(levers, reason):
    _, ratio = results(in_wind(levers, roll=30))
    assert ratio.status == "fail" and reason in ratio.note


@pytest.mark.parametrize(
    ("field", "inside", "outside"),
    [("breadth_to_draught", 3.49, 3.5), ("og", -1.2, -1.21), ("og", 2, 2.01), ("period", 19.9, 20)],
)
def test_the_range_of_validity(field, inside, outside):
    roll = replace(weather.roll_of(*intact()), draught=4)
    assert not list(weather.outside_validity(replace(roll, **{field: inside}), RULE))
    assert len(list(weather.outside_validity(replace(roll, **{field: outside}), RULE))) == 1


@pytest.mark.parametrize(("kg", "outside"), [(4, False), (6.5, True)])
def test_a_result_outside_that_range_says_so(kg, outside):
    _, ratio = results(intact(kg=kg, gm=1, windage=outline()))
    assert ("validity" in ratio.note) == outside


@pytest.mark.parametrize(("length", "warned"), [(59.41, False), (59.403, True)])
def test_outlines_that_miss_a_hundredth_of_the_side_are_warned_of(length, warned):
    assert any("leave out" in text for text in working(intact(windage=outline(length))).warnings) == warned


@pytest.mark.parametrize(("floods", "warned"), [(9.9, True), (10.1, False)])
def test_a_roll_to_windward_past_an_opening_is_warned_of(floods, warned):
    case = in_wind({90: 9}, openings=[opening(floods, side=-1)])
    assert any("to windward" in text for text in working(case).warnings) == warned


def test_a_ship_that_never_rests_in_the_wind_is_shown_the_limit_of_16_degrees():
    heel, _ = results(in_wind({90: 0.9}))
    assert (heel.status, heel.required) == ("fail", 16)


@pytest.mark.parametrize(("area_a", "status"), [(0.0, "not_evaluated"), (1e-12, "pass")])
def test_without_an_area_a_there_is_no_ratio(monkeypatch, area_a, status):
    monkeypatch.setattr(weather, "_rolling", lambda *_: weather.Rolling("port", 1, area_a=area_a, area_b=0.1))
    assert list(results(in_wind({90: 9})))[1].status == status


@pytest.mark.parametrize(("share", "lost"), [(1, False), (1.001, True)])
def test_a_roll_to_windward_may_reach_the_lever_of_the_gust_but_not_pass_it(share, lost):
    lever = share * working(in_wind({90: 9})).wind.gust
    case = intact(
        {-90: lever, -9: lever, -5: -0.1, 90: 1.8}, windage=outline(), condition={"intact": {"roll_angle": 20}}
    )
    assert ("past her range" in working(case).rolling.reason) is lost
