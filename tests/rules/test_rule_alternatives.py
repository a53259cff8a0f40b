"""What may stand in for IS Code A/2.2, and stability in pitch, which every criterion takes for granted."""

from types import SimpleNamespace

import pytest

from calc_engine.rules import pitch
from calc_engine.rules.intact.assessment import assess
from calc_engine.rules.intact.sets import required_sets, stand_ins
from tests.support.ships import barge, box
from tests.support.stand_ins import AMPLE, intact, outline

GENERAL, WEATHER = "is2008_general", "is2008_weather"
TIMBER = {"intact": {"timber": {"mass": 10, "boxes": [box([10, 50], [-6, 6], [10, 12])]}}}
CARRIER = {"type": "timber", "condition": TIMBER, "windage": outline()}
# It meets A/2.2, but is short of the 0.25 m that timber needs.
FLAT = {10: 0.2, 30: 0.22, 60: 0.2, 80: 0.0, 180: -2.0}


def statuses(criteria):
    return {result.id.removeprefix("is2008."): result.status for result in criteria}


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ({}, "not_applicable"),
        ({"levers": AMPLE}, "pass"),
        ({"gm": 0.14}, "fail"),
        ({"criteria": ["is2008_timber"]}, "fail"),
        # Her deck edge is under at 1°, which only the timber criteria forgive.
        ({"draught": 9.9, "rest": 2.0}, "fail"),
    ],
)
def test_the_timber_criteria_do_not_fail_a_ship_that_meets_the_general_ones(keys, status):
    found = assess(*intact(**{"levers": FLAT} | CARRIER | keys))
    assert statuses(found.criteria)["timber_max_gz"] == status
    shown = statuses(found.details.other_way)
    assert (len(shown), shown.get("weather_heel")) == ((7, "pass") if status == "not_applicable" else (0, None))


@pytest.mark.parametrize(
    ("keys", "count"),
    [
        ({}, 6),
        ({"length": 100}, 0),
        ({"type": "general_cargo"}, 0),
        ({"criteria": ["is2008_container"]}, 0),
    ],
)
def test_the_container_criteria_are_shown_to_a_ship_that_could_choose_them(keys, count):
    assert len(assess(*intact(**{"type": "container", "length": 100.5} | keys)).details.other_way) == count


@pytest.mark.parametrize(
    ("keys", "sets"),
    [
        ({}, set()),
        ({"criteria": None}, {GENERAL}),
        ({"type": "general_cargo", "length": 24}, {GENERAL, WEATHER}),
        ({"type": "general_cargo", "length": 23.9}, set()),
        ({"type": "naval", "passengers": 13}, set()),
        ({"passengers": 13}, {GENERAL, WEATHER, "is2008_passenger"}),
    ],
)
def test_what_she_must_meet_whatever_was_chosen(keys, sets):
    ship = barge(**{"criteria": [GENERAL]} | keys)
    assert set(required_sets(ship, ship.vessel.conditions[0])) == sets


@pytest.mark.parametrize(("kind", "may"), [("container", True), ("general_cargo", False)])
def test_only_a_container_ship_may_use_the_container_criteria(kind, may):
    vessel = barge(type=kind, length=120).vessel
    assert (("is2008_container",) in stand_ins(vessel, vessel.conditions[0], GENERAL)) is may


@pytest.mark.parametrize(
    ("gm", "trim", "fails"), [(-0.001, 1.005, True), (-0.001, -1.005, True), (0, 5, False), (-1, 1, False)]
)
def test_a_damaged_ship_that_has_fallen_away_in_pitch_fails(gm, trim, fails):
    floating = SimpleNamespace(longitudinal_gm=lambda: gm)
    rest = SimpleNamespace(waterplane=SimpleNamespace(trim_angle=trim))
    assert [result.status for result in pitch.damaged_pitch_failures(floating, rest)] == ["fail"] * fails
