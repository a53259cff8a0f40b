"""An office's own criteria, on a curve whose every quantity is known."""

import math

import pytest
from pytest import approx

from calc_engine.model.intact import CriteriaSet
from calc_engine.rules.intact.own_criteria import own_clauses
from tests.support.stand_ins import AMPLE, DEGREE, at_heel, intact, outline

# A lever of 0.1 m, which GZ meets at 10° and 55°.
LEVER = {"source": "moment", "moment": 288}
COSINE = LEVER | {"cosine_power": 1}


def result(quantity, own=None, levers=AMPLE, limit=None, **keys):
    criterion = {"name": "Own", "quantity": quantity, **(limit or {"at_least": 0}), **(own or {})}
    (clause,) = own_clauses(CriteriaSet.model_validate({"name": "Ours", "criteria": [criterion]}))
    return clause.evaluate(*intact(levers, **keys))


@pytest.mark.parametrize(
    ("quantity", "own", "keys", "actual"),
    [
        ("gm", {}, {"gm": 0.7}, 0.7),
        ("gz", {"start": 25}, {}, 0.3),
        ("gz", {"start": 25}, {"floods": 25}, 0.3),
        ("gz", {"start": 25, "lever": LEVER}, {}, 0.2),
        ("gz", {"start": 25, "lever": LEVER | {"factor": 1.5}}, {}, 0.15),
        ("gz", {"start": 25, "lever": LEVER | {"moment": 0}}, {}, 0.3),
        ("area", {}, {}, 13.5 * DEGREE),
        ("area", {}, {"floods": 30}, 5 * DEGREE),
        ("area", {"stop": 40}, {"floods": 30}, 5 * DEGREE),
        ("area", {"stop": 40, "until_flooded": False}, {"floods": 30}, 9.5 * DEGREE),
        ("area", {"start": 70}, {}, 0),
        ("area", {"lever": LEVER}, {}, (13.5 - 0.5 - 0.25 - 4.5) * DEGREE),
        ("area", {"start": 0, "stop": 30, "lever": COSINE}, {}, 5 * DEGREE - 0.05),
        ("max_gz", {}, {}, 0.5),
        ("max_gz", {"stop": 25, "lever": LEVER}, {}, 0.2),
        ("max_gz", {"lever": COSINE}, {}, 0.5 - 0.1 * math.cos(35 * DEGREE)),
        ("max_gz", {"stop": 25, "lever": COSINE}, {}, 0.3 - 0.1 * math.cos(25 * DEGREE)),
        ("max_gz", {"start": 45, "lever": COSINE}, {}, 0.3 - 0.1 * math.cos(45 * DEGREE)),
        ("angle_of_max_gz", {}, {}, 35),
        ("heel", {"lever": LEVER}, {}, 10),
        ("freeboard", {"lever": LEVER}, {}, 6 * math.cos(10 * DEGREE) - 6 * math.sin(10 * DEGREE)),
        ("range", {}, {}, 60),
        ("range", {"lever": LEVER}, {}, 45),
        ("range", {"lever": LEVER}, {"floods": 5}, 0),
        ("vanishing_angle", {"lever": LEVER}, {}, 55),
        ("vanishing_angle", {"lever": LEVER}, {"floods": 5}, 5),
        ("vanishing_angle", {}, {"levers": {90: 1, 180: 1}}, 180),
        ("downflooding_angle", {}, {"floods": 33}, 33),
        ("deck_edge_angle", {}, {"deck_edge": [at_heel(22)] * 2}, 22),
        ("area_ratio", {"lever": LEVER, "stop": 30}, {}, 2.5 / 5),
        ("lever_ratio", {"lever": LEVER}, {}, 0.1 / 0.5),
    ],
)
def test_quantities(quantity, own, keys, actual):
    """The heel at rest is found under a lever that is greater by 0.1 µm."""
    assert result(quantity, own, **keys).actual == approx(actual, rel=2e-6, abs=1e-9)


def test_the_greatest_residual_lever_is_found_between_the_steps_of_the_search():
    found = result("max_gz", {"lever": COSINE}, {35.13: 0.5, 60: 0, 180: -1})
    assert found.actual == approx(0.5 - 0.1 * math.cos(35.13 * DEGREE), abs=1e-6)


@pytest.mark.parametrize(("quantity", "own", "actual"), [("range", {}, 78), ("area", {"stop": 18}, 1.98 * DEGREE)])
def test_towards_the_high_side_of_a_list_they_count_from_upright(quantity, own, actual):
    found = result(
        quantity, own | {"lever": LEVER | {"moment": 0}}, AMPLE | {-80: 0, -60: -0.1, 80: -0.4}, {"at_most": 90}, rest=2
    )
    assert found.actual == approx(actual)


@pytest.mark.parametrize(
    ("lever", "arm"),
    [
        ({"source": "wind"}, 504 * 360 * 5 / (9810 * 2880)),
        ({"source": "wind", "pressure": 100}, 100 * 360 * 5 / (9810 * 2880)),
        ({"source": "turning"}, 0.2 * (10 * 1852 / 3600) ** 2 / 60 * 2 / 9.81),
        ({"source": "crowding"}, 0.05),
    ],
)
def test_heeling_levers(lever, arm):
    keys = {"windage": outline(), "service_speed": 10, "intact": {"crowding": {"moment": 144}}}
    assert result("gz", {"start": 20, "lever": lever}, **keys).actual == approx(0.2 - arm)


def test_a_limit_from_either_side():
    assert [result("gm", limit={sense: 0.5}, gm=0.7).status for sense in ("at_least", "at_most")] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("quantity", "own", "keys", "status", "words"),
    [
        ("heel", {"lever": LEVER}, {"floods": 9}, "fail", "before she comes to rest"),
        ("gz", {"start": 25}, {"floods": 24}, "fail", "She floods at 24.0°"),
        ("area", {"lever": LEVER | {"moment": 2880}}, {}, "fail", "never reaches"),
        ("area_ratio", {"lever": LEVER, "start": 0}, {"floods": 0}, "fail", "no positive stability"),
        ("downflooding_angle", {}, {}, "not_evaluated", "unprotected openings"),
        ("range", {}, {"floods": 40}, "pass", "Ended by downflooding"),
    ],
)
def test_what_is_said_when_the_curve_ends_early(quantity, own, keys, status, words):
    found = result(quantity, own, **keys)
    assert found.status == status and words in found.note


def test_a_range_that_no_opening_ends_has_no_note():
    assert result("range", floods=70).note == result("range", levers={90: 1, 180: 1}).note == ""


def test_with_a_list_the_whole_area_is_still_from_upright():
    assert result("area", {"stop": 22}, rest=2).actual == approx(1.98 * DEGREE)
    assert result("area_ratio", {"lever": LEVER, "stop": 22}, rest=2).actual == approx(0.5 / 1.98)


def test_she_may_rest_at_the_very_angle_of_downflooding(monkeypatch):
    monkeypatch.setattr("calc_engine.rules.intact.own_criteria.heel_under", lambda *_: 10.0)
    assert result("heel", {"lever": LEVER}, floods=10).actual == 10
