"""The survival criteria of MARPOL, the IBC and IGC Codes, Load Lines and DDS 079-1."""

import math
from dataclasses import replace
from types import SimpleNamespace

import pytest
from pytest import approx
from scipy.integrate import quad

from calc_engine.rules.damage import instruments, naval
from tests.support.stand_ins import AMPLE, DEGREE, actuals, at_heel, exactly, flooded, limits, opening, outline

RULES = ("marpol", "ibc", "igc", "load_lines")


def named(results):
    return {result.id.split(".")[1]: result for result in results}


def survival(rule, levers=AMPLE, rest=5.0, final=True, **keys):
    return named(instruments.judge(rule, flooded(levers, rest, **{"openings": [opening(80)], **keys}), None, final))


@pytest.mark.parametrize("rule", RULES)
def test_residual_stability_is_read_within_20_degrees_of_rest(rule):
    results = survival(rule)
    own = {name: results[name] for name in ("max_gz", "area", "range")}
    assert limits(own) == {"max_gz": 0.1, "area": 0.0175, "range": 20}
    assert actuals(own) == exactly({"max_gz": 0.2, "area": 2 * DEGREE, "range": 60})
    assert {result.status for result in results.values()} == {"pass"}
    assert [criterion.id for criterion in instruments.criteria(rule)] == [result.id for result in results.values()]


@pytest.mark.parametrize(("lever", "status"), [(0.1, "pass"), (0.0999, "fail"), (0.08, "fail")])
def test_a_residual_gz_of_10_cm(lever, status):
    assert survival("marpol", {2: lever, 40: 0.07, 50: -1})["max_gz"].status == status


@pytest.mark.parametrize(
    ("rule", "wet", "dry"), [("marpol", 25, 30), ("ibc", 25, 30), ("igc", 30, 30), ("load_lines", 15, 17)]
)
def test_the_heel_may_be_greater_with_a_dry_deck(rule, wet, dry):
    for edge, limit in ((4.99, wet), (5.01, dry)):
        assert survival(rule, deck_edge=[at_heel(edge)] * 2)["heel"].required == limit
    assert [survival(rule, rest=heel)["heel"].status for heel in (dry, dry + 0.01)] == ["pass", "fail"]


def test_a_deck_edge_at_the_waterline_is_not_under_it():
    ship = flooded()
    ship.sides[0].deck_edge_freeboard = 0.0
    assert named(instruments.judge("marpol", ship, None))["heel"].required == 30


@pytest.mark.parametrize(
    ("openings", "status", "extent"),
    [
        ([], "not_evaluated", 60),
        ([opening(4, "watertight")], "not_applicable", 60),
        ([opening(4.99, "weathertight")], "fail", 60),
        ([opening(5.01, "weathertight")], "pass", 60),
        ([opening(24)], "pass", 19),
    ],
)
def test_openings(openings, status, extent):
    results = survival("marpol", openings=openings)
    assert (results["openings"].status, results["range"].actual) == (status, exactly(extent))


def test_upright_she_is_judged_on_her_worse_side():
    result = survival("marpol", rest=0, openings=[opening(15, side=-1)])["range"]
    assert (result.actual, result.side, result.status) == (exactly(15), "port", "fail")


def test_load_lines_ask_for_gm_at_the_final_stage():
    gm = survival("load_lines")["gm"]
    assert (gm.actual, gm.required) == exactly((2 + 3 - 4, 0))
    assert "gm" not in survival("load_lines", final=False)


def test_what_is_not_confirmed_is_marked():
    rule = replace(instruments.marpol_28.SURVIVAL, unconfirmed=("area",))
    assert [criterion.id for criterion in rule.criteria if criterion.unconfirmed] == ["marpol.area"]


def quickly(monkeypatch, levers, sure_to=25.0, rule="marpol", rest=5.0):
    ship = flooded(levers, rest, openings=[opening(80)])
    ship.sides[0].sure_to = sure_to
    look = SimpleNamespace(sides=ship.sides, upright=ship.curve.upright)
    monkeypatch.setattr(instruments, "quick_look", lambda *_: look)
    return instruments.judge_quickly(rule, None, ship.counted, True)


def plateau(lever, extent=60):
    return {1: lever, extent - 1: lever, extent: 0, 90: -1}


@pytest.mark.parametrize(
    ("ample", "doubtful"),
    [
        (plateau(0.2), plateau(0.1999)),
        ({20: 0.2006, 90: 1}, {20: 0.2005, 90: 1}),
        (plateau(0.5, 22), plateau(0.5, 21.99)),
    ],
)
def test_a_quick_look_settles_only_twice_the_gz_and_area_and_a_tenth_more_range(monkeypatch, ample, doubtful):
    assert quickly(monkeypatch, ample).rest.position.heel == 5
    assert quickly(monkeypatch, doubtful) is None


def test_a_quick_look_must_be_sure_of_the_whole_20_degrees(monkeypatch):
    assert quickly(monkeypatch, plateau(1), sure_to=24.9) is None
    assert quickly(monkeypatch, plateau(1), rule="naval") is None


@pytest.mark.parametrize(("heel", "extent"), [(15, 30.02), (31, 20.02)])
def test_the_range_is_followed_just_past_the_least_other_margin(heel, extent):
    results = instruments.marpol_28.SURVIVAL.judge(flooded(plateau(1), heel).sides, whole_range=False)
    assert named(results)["range"].actual == exactly(extent)


def test_a_quick_look_settles_no_failure(monkeypatch):
    assert quickly(monkeypatch, plateau(1), 90, rest=30.1) is None


# On the barge: 360 m² whose centre is 5 m above half her draught.
WIND = 0.0171 * 100**2 * 360 * 5 / (1000 * 2880)
NAVAL = {"windage": outline(), "damage": {"wind_speed": 100, "roll_angle": 8}}


def wind(angle):
    return WIND * math.cos(angle * DEGREE) ** 2


@pytest.mark.parametrize(
    ("levers", "floods", "end", "greatest"),
    [
        ({10: wind(15), 25: 0.4, 85: 0.4}, 80, 45, 45),
        ({10: wind(15), 25: 0.4, 85: 0.4}, 35, 35, 35),
        ({10: wind(15), 20: 0.4, 35: wind(40), 45: 0, 85: -1}, 80, 40, 25),
    ],
)
def test_the_naval_criterion(levers, floods, end, greatest):
    """She rests at 5°, heels to 15° in the wind, and rolls back to 7°."""
    ship = flooded(levers, openings=[opening(floods)], **NAVAL)

    def excess(start, stop):
        return quad(lambda angle: ship.curve.gz(angle) - wind(angle), start, stop, points=[15, 25, 30])[0]

    results = named(instruments.judge("naval", ship, None))
    assert limits(results) == {"heel": 15, "openings": 0, "area_ratio": 1.4, "residual_lever": 0.076}
    assert results["area_ratio"].actual == approx(excess(15, end) / -excess(7, 15), rel=1e-7)
    assert results["residual_lever"].actual == approx(0.4 - wind(greatest), abs=2e-4)
    assert {result.status for result in results.values()} == {"pass"}
    assert instruments.criteria("naval") == naval.CRITERIA


@pytest.mark.parametrize(("levers", "rest"), [({85: 0.01}, 5), ({40.1: wind(45.1), 85: 1}, 5), ({1: 1, 85: 1}, 50)])
def test_a_wind_that_heels_her_past_45_degrees_fails_her(levers, rest):
    results = survival("naval", levers, rest, **NAVAL)
    assert [(results[name].actual, results[name].status) for name in ("area_ratio", "residual_lever")] == [
        (0, "fail")
    ] * 2
    assert "does not reach" in results["area_ratio"].note


def test_the_naval_criterion_is_left_open_without_its_wind():
    assert [result.status for result in survival("naval").values()] == ["pass"] * 2 + ["not_evaluated"] * 2


def test_a_quick_look_must_be_sure_of_both_sides(monkeypatch):
    ship = flooded(plateau(1), 0, openings=[opening(80)])
    ship.sides[0].sure_to, ship.sides[1].sure_to = 48, 19
    monkeypatch.setattr(instruments, "quick_look", lambda *_: SimpleNamespace(sides=ship.sides, upright=None))
    assert instruments.judge_quickly("marpol", None, ship.counted, True) is None


def test_a_lost_ship_is_shown_the_stricter_limit_of_heel():
    assert replace(instruments.marpol_28.SURVIVAL).criteria[0].required == 25


def test_the_naval_wind_acts_about_half_the_draught_amidships(monkeypatch):
    side = flooded(**NAVAL).sides[0]
    side.curve.upright = replace(side.curve.upright, waterplane=side.position.waterplane.at_draughts(5, 3, 60))
    monkeypatch.setattr(naval, "windage", lambda *_: SimpleNamespace(area=360, height=3))
    assert naval.upright_wind_lever(side, None) == exactly(WIND)


def test_without_a_roll_back_area_there_is_no_ratio(monkeypatch):
    monkeypatch.setattr(naval, "wind_balance", lambda *_: naval.WindBalance(0.1, 15, 7, 45, 0.0, 0.1, 0.2))
    assert survival("naval", **NAVAL)["area_ratio"].status == "not_evaluated"


def test_an_opening_that_goes_under_as_she_comes_to_rest_in_the_wind_leaves_no_reserve():
    side = flooded({10: wind(15) + 1e-15, 85: 1}, openings=[opening(15)], **NAVAL).sides[0]
    assert naval.wind_balance(side, None) is None
