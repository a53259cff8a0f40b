"""IS Code A/2.3 on a box, worked from its section and the Code's formulas."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from calc_engine.geometry.plane import Plane
from calc_engine.rules.intact.is2008_weather import EXTENDED_STEEPNESS, STEEPNESS, look_up
from calc_engine.statics.windage import windage
from tests.support.box_section import BoxSection, assert_limit, criterion, outline, side
from tests.support.ships import barge, box, calculated

BOX = BoxSection()
HEEL, AREAS = "is2008.weather_heel", "is2008.weather_area_ratio"


# 720 m² above water, its centre 8 m over that of the underwater side, on 2,880 t.
STEADY = 504 * 720 * 8 / (1000 * 9.81 * 2880)


def roll_angle(kg, k=1.0):
    """B/d = 3 gives X1 = 0.90, and a box has X2 = 1."""
    period = 2 * (0.373 + 0.023 * 3 - 0.043 * 0.6) * 12 / math.sqrt(5 - kg)
    s = np.interp(period, [6, 7, 8, 12, 14, 16, 18, 20], [0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035])
    return 109 * k * 0.9 * math.sqrt((0.73 + 0.6 * (kg - 4) / 4) * s)


def areas(kg, end, offset=0.0):
    """`offset` is that of G towards the lee side."""

    def excess(start, stop):
        shift = offset * (math.sin(math.radians(stop)) - math.sin(math.radians(start)))
        return BOX.area(kg, start, stop) - shift - 1.5 * STEADY * math.radians(stop - start)

    steady, gust = (
        brentq(lambda heel, lever=lever: BOX.gz(kg, heel) - offset * math.cos(math.radians(heel)) - lever, -20, 40)
        for lever in (STEADY, 1.5 * STEADY)
    )
    return steady, -excess(steady - roll_angle(kg), gust), excess(gust, end)


def test_every_intermediate_value():
    weather = calculated(kg=4.2, windage=side(), bilge_keel_area=14.4).details.weather
    assert (weather.wind.windage.area, weather.wind.lever_arm) == pytest.approx((720, 8))
    assert (weather.wind.steady, weather.wind.gust) == pytest.approx((0.102752, 0.154128), abs=1e-6)
    roll = weather.roll
    assert (roll.x1, roll.x2, roll.keel_ratio, roll.k, roll.r, roll.c) == pytest.approx((0.9, 1, 2, 0.88, 0.76, 0.4162))
    assert (roll.period, roll.s) == pytest.approx((11.1678, 0.070825), abs=1e-4)
    assert roll.angle == pytest.approx(109 * 0.88 * 0.9 * math.sqrt(0.76 * 0.070825), abs=1e-3)
    assert (weather.rolling.end, weather.rolling.ended_by) == (50, "the limit of 50°")


def test_steady_heel_on_both_sides_of_16_degrees():
    assert_limit(HEEL, lambda kg: BOX.heel(kg, STEADY), 16, (4, 4.9), 0.005, windage=side())


def test_steady_heel_on_both_sides_of_the_deck_edge_limit():
    low = BoxSection(depth=5.5)
    limit = 0.8 * math.degrees(math.atan(1.5 / 6))
    assert_limit(HEEL, lambda kg: low.heel(kg, STEADY, stop=14), limit, (4, 4.6), 0.005, windage=side(), **low.keys)


def test_areas_on_both_sides_of_equality():
    def ratio(kg):
        _, a, b = areas(kg, 33)
        return b / a

    assert_limit(AREAS, ratio, 1, (3.5, 4.9), 5e-4, windage=side(), openings=BOX.vents(33))


def test_area_b_ends_at_the_second_intercept():
    low = BoxSection(depth=6)
    rolling = calculated(kg=4.1, windage=side(), **low.keys).details.weather.rolling
    assert rolling.ended_by == "the second intercept"
    assert rolling.end == pytest.approx(low.heel(4.1, 1.5 * STEADY, 28, 50), abs=0.01)


@pytest.mark.parametrize(("tcg", "lee"), [(0.15, "port"), (-0.15, "starboard")])
def test_a_listed_ship_is_judged_with_the_wind_behind_her_list(tcg, lee):
    result = calculated(kg=4, tcg=tcg, windage=side(), openings=BOX.vents(30))
    steady, a, b = areas(4, 30, 0.15)
    assert (criterion(result, HEEL).side, criterion(result, AREAS).side) == (lee, lee)
    assert criterion(result, HEEL).actual == pytest.approx(steady, abs=0.005)
    assert criterion(result, AREAS).actual == pytest.approx(b / a, abs=1e-3)


def test_the_high_side_can_govern_by_its_own_downflooding_angle():
    result = calculated(kg=4, tcg=0.15, windage=side(), openings=BOX.vents(12)[:1])
    steady, a, b = areas(4, 12, -0.15)
    assert steady < 0
    assert criterion(result, AREAS).side == "starboard"
    assert criterion(result, AREAS).actual == pytest.approx(b / a, abs=1e-3)
    assert result.details.weather.rolling.steady_heel == pytest.approx(steady, abs=0.005)


def test_flooding_before_the_gust_leaves_no_area_b():
    result = calculated(kg=4, windage=side(), openings=BOX.vents(7))
    assert (criterion(result, AREAS).actual, criterion(result, AREAS).status) == (0, "fail")
    assert any("to windward passes the downflooding angle" in warning for warning in result.warnings)


def test_a_lolling_ship_fails():
    result = calculated(kg=5.05, windage=side())
    assert criterion(result, HEEL).actual == pytest.approx(BOX.heel(5.05, STEADY, 12), abs=0.005)
    assert (criterion(result, AREAS).status, criterion(result, AREAS).actual) == ("fail", None)


def test_a_wind_that_gz_never_reaches_fails_both():
    result = calculated(kg=4, windage=side(top=120))
    assert [(criterion(result, id).status, criterion(result, id).actual) for id in (HEEL, AREAS)] == [
        ("fail", None)
    ] * 2


def test_rolling_over_to_windward_fails():
    result = calculated(kg=4.5, depth=5, windage=side(top=5), condition={"intact": {"roll_angle": 45}})
    assert criterion(result, AREAS).status == "fail"
    assert "windward" in criterion(result, AREAS).note


def test_a_typed_ship_without_windage_has_no_verdict_and_an_untyped_one_a_warning():
    typed, untyped = calculated(type="general_cargo"), calculated()
    assert (typed.verdict, criterion(typed, HEEL).status) == ("not_evaluated", "not_evaluated")
    assert "windage" in criterion(typed, HEEL).note
    assert untyped.verdict == "pass"
    assert any("weather criterion is not checked" in warning for warning in untyped.warnings)


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"draught": 3, "kg": 4}, "B/d is 4.00"), ({"kg": 2.5}, "KG/d − 1 is -0.38"), ({"kg": 4.8}, "period is 22.3 s")],
)
def test_warns_outside_the_range_of_validity(keys, words):
    assert any(words in warning for warning in calculated(windage=side(), **keys).warnings)


def test_no_such_warning_inside_it_or_with_a_roll_from_model_tests():
    assert calculated(windage=side()).details.weather.warnings == []
    tested = calculated(draught=3, windage=side(), condition={"intact": {"roll_angle": 18}}).details.weather
    assert (tested.roll.angle, tested.warnings) == (18, [])


def test_free_surfaces_raise_kg_and_lengthen_the_period():
    slack = {"items": [{"name": "Slack", "mass": 0, "lcg": 30, "vcg": 0, "free_surface_moment": 0.2 * 2880}]}
    assert calculated(windage=side(), condition=slack).details.weather.roll.angle == pytest.approx(roll_angle(4.2))


def test_settings_of_pressure_keels_and_bilge():
    weather = calculated(windage=side(), intact={"wind_pressure": 252, "bar_keel_area": 18}).details.weather
    assert (weather.wind.steady, weather.roll.k) == pytest.approx((STEADY / 2, 0.79))
    assert calculated(windage=side(), sharp_bilge=True).details.weather.roll.k == 0.7


def test_the_extended_table_departs_from_the_codes_above_18_seconds():
    assert [look_up(STEEPNESS, period) for period in (3, 13, 19, 40)] == pytest.approx([0.1, 0.059, 0.0365, 0.035])
    assert [look_up(EXTENDED_STEEPNESS, period) for period in (13, 19, 40)] == pytest.approx([0.059, 0.035, 0.02])


def test_deck_cargo_adds_windage_and_overlaps_count_once():
    cargo = {"windage": [outline((10, 30), (8, 14), "Boxes")]}
    found = calculated(windage=side(10), condition=cargo).details.weather.wind.windage
    assert (found.area, found.z) == pytest.approx((360 + 80, (360 * 7 + 80 * 12) / 440))


def test_outlines_that_leave_out_the_hull_get_it():
    found = windage(barge(windage=[outline((10, 30), (10, 14))]), Plane(4.0))
    assert (found.area, found.hull_added, found.depth) == (pytest.approx(440), True, pytest.approx(2))


def test_outlines_that_miss_a_little_are_taken_as_drawn_with_a_warning():
    result = calculated(windage=side(10, length=57))
    assert result.details.weather.wind.windage.area == pytest.approx(342)
    assert any("leave out 18.0 m²" in warning for warning in result.warnings)


def test_windage_follows_the_trim():
    """Draughts of 5 m and 3 m leave two trapezia."""
    found = windage(barge(windage=side(10)), Plane.at_draughts(5, 3, 60))
    cos = math.cos(math.atan(2 / 60))
    assert (found.area, found.x) == pytest.approx((360, 60 * (5 + 2 * 7) / (3 * 12)), abs=1e-4)
    assert found.height == pytest.approx(cos * (25 + 35 + 49) / (3 * 12), abs=1e-5)
    assert found.depth == pytest.approx(cos * (25 + 15 + 9) / (3 * 8), abs=1e-5)


def test_the_lever_runs_to_the_underwater_centre_or_to_half_the_draught():
    hull = {"boxes": [box([0, 60], [-6, 6], [2, 10]), box([0, 30], [-6, 6], [0, 2])]}
    keys = {"hull": hull, "windage": [outline((0, 60), (2, 10))]}
    keys["lightship"] = {"mass": 2160, "lcg": 25, "vcg": 4}
    to_centre, to_half = (
        calculated(**keys, intact={"wind_lever_from": choice}).details.weather.wind.lever_arm
        for choice in ("underwater_centre", "half_draught")
    )
    assert (to_centre, to_half) == pytest.approx((7 - (120 * 3 + 60 * 1) / 180, 5))
