"""Each criterion for a type of ship, 2 mm of KG either side of its limit on a box."""

import math

import pytest

from calc_engine.calculate import calculate_condition, check_inputs
from calc_engine.errors import InputError
from calc_engine.model import Snapshot
from calc_engine.rules.intact.assessment import clauses
from tests.support.box_section import BoxSection, assert_limit, criterion, side
from tests.support.ships import barge, calculated, tank

BOX, LOW, WIDE = BoxSection(), BoxSection(depth=6), BoxSection(breadth=16, depth=5, draught=3.5)


def general_limits(section):
    return {
        "area_0_30": (lambda kg: section.area(kg, 0, 30), 0.055),
        "area_0_40": (lambda kg: section.area(kg, 0, 40), 0.09),
        "area_30_40": (lambda kg: section.area(kg, 30, 40), 0.03),
        "gz_30": (lambda kg: section.maximum(kg, 30)[1], 0.2),
        "gm": (lambda kg: section.km - kg, 0.15),
    }


@pytest.mark.parametrize("name", general_limits(LOW))
def test_general_criteria(name):
    assert_limit(f"is2008.{name}", *general_limits(LOW)[name], (3, 5), **LOW.keys)


def test_heel_of_maximum_gz():
    assert_limit("is2008.angle_of_max_gz", lambda kg: LOW.maximum(kg)[0], 25, (3.5, 4.9), 0.02, **LOW.keys)


def area_to_maximum(kg):
    return WIDE.area(kg, 0, WIDE.maximum(kg)[0])


def required_area(kg):
    return 0.055 + 0.001 * (30 - max(WIDE.maximum(kg)[0], 15))


@pytest.mark.parametrize(("prefix", "name"), [("wide", "is2008_wide_hull"), ("supply", "is2008_offshore_supply")])
def test_the_alternative_for_wide_hulls(prefix, name):
    keys = {"criteria": [name], **WIDE.keys}
    assert_limit(f"is2008.{prefix}_angle_of_max_gz", lambda kg: WIDE.maximum(kg)[0], 15, (4, 7), 0.02, **keys)
    assert_limit(f"is2008.{prefix}_area_to_max_gz", area_to_maximum, required_area, (4, 7), 2e-4, **keys)


def test_the_alternative_says_when_she_needs_it_and_is_refused_to_a_narrow_hull():
    result = calculated(kg=4.4, criteria=["is2008_wide_hull"], **WIDE.keys)
    assert WIDE.maximum(4.4)[0] < 25
    assert result.verdict == "pass"
    assert any("passes only by the alternative for wide hulls" in warning for warning in result.warnings)
    with pytest.raises(InputError, match=r"B/D of 2.5 or more, and hers is 1.20"):
        calculated(criteria=["is2008_wide_hull"])


@pytest.mark.parametrize("name", ["area_30_40", "gz_30", "gm"])
def test_supply_vessel(name):
    assert_limit(f"is2008.supply_{name}", *general_limits(LOW)[name], (3, 5), type="offshore_supply", **LOW.keys)


@pytest.mark.parametrize(("freeboard", "status"), [(0.302, "pass"), (0.298, "fail")])
def test_stern_freeboard_of_a_supply_vessel(freeboard, status):
    """A box trimmed by t has her centre of buoyancy t·L/(12 d) aft, and G is put at its height."""
    trim = 2 * (1 - freeboard)
    lightship = {"mass": 2880, "lcg": 30 - trim * 60 / 48, "vcg": 2 + trim**2 / 96}
    found = criterion(calculated(depth=5, type="offshore_supply", lightship=lightship), "is2008.supply_stern_freeboard")
    assert (found.required, found.status, found.unconfirmed) == (0.3, status, True)
    assert found.actual == pytest.approx(freeboard * math.cos(math.atan(trim / 60)), abs=1e-5)


PASSENGER = {"type": "passenger", "passengers": 400, "service_speed": 20}


def test_turning():
    def heel(kg):
        return BOX.heel(kg, 0.2 * (20 * 1852 / 3600) ** 2 / 60 * (kg - 2) / 9.81)

    assert_limit("is2008.turning_heel", heel, 10, (3, 4.9), 0.005, **PASSENGER)


def test_a_ship_that_heels_into_the_turn_is_judged_too():
    found = criterion(calculated(kg=1, **PASSENGER), "is2008.turning_heel")
    assert found.actual == pytest.approx(BOX.heel(1, 0.2 * (20 * 1852 / 3600) ** 2 / 60 / 9.81), abs=0.002)


def deck(y, x=(0, 25), z=10, **keys):
    return {"name": "Deck", "x": x, "y": y, "deck": z, **keys}


# 400 passengers are 30 t. At 4 a square metre they take the outer 4 m of a deck 25 m long.
@pytest.mark.parametrize("crowding", [{"moment": 120}, {"distance": 4}, {"areas": [deck((-6, 6))]}])
def test_crowding(crowding):
    keys = {"intact": {"crowding": crowding}, **PASSENGER}
    assert_limit("is2008.crowding_heel", lambda kg: BOX.heel(kg, 120 / 2880), 10, (4, 4.95), 0.005, **keys)


def test_crowding_fills_every_deck_to_one_line_and_raises_g():
    """100 a metre of width from 6 m in, and 100 more from 4 m in: all are placed outside 3 m."""
    areas = [deck((-6, 6)), deck((-4, 4), x=(0, 50), z=13, usable=0.5)]
    result = calculated(intact={"crowding": {"areas": areas, "passenger_vcg": 9}}, **PASSENGER)
    moment, lift = 0.075 * (300 * 4.5 + 100 * 3.5), 0.075 * (300 * 2 + 100 * 5)
    assert (result.details.crowding.moment, result.details.crowding.crowd.lift) == pytest.approx((moment, lift))
    assert result.details.crowding.heel == pytest.approx(BOX.heel(4 + lift / 2880, moment / 2880), abs=0.002)


def test_a_crowd_that_does_not_fit_takes_nothing_from_the_moment():
    crowd = calculated(intact={"crowding": {"areas": [deck((-6, 6), x=(0, 10))]}}, **PASSENGER).details.crowding.crowd
    assert (crowd.moment, crowd.unplaced) == pytest.approx((240 * 0.075 * 3, 160))


def test_crowding_adds_to_a_list_and_fails_if_she_floods_first():
    keys = {"intact": {"crowding": {"moment": 120}}, **PASSENGER}
    assert criterion(calculated(tcg=0.05, **keys), "is2008.crowding_heel").side == "port"
    assert criterion(calculated(openings=BOX.vents(2), **keys), "is2008.crowding_heel").status == "fail"


@pytest.mark.parametrize(
    ("keys", "id", "words"),
    [
        ({"service_speed": None}, "turning", "service speed"),
        ({}, "crowding", "deck areas"),
        ({"passengers": 0, "intact": {"crowding": {"distance": 4}}}, "crowding", "number of passengers"),
        ({"intact": {"crowding": {"areas": [deck((-6, -1))]}}}, "crowding", "to port"),
    ],
)
def test_missing_passenger_data_is_never_a_pass(keys, id, words):
    result = calculated(windage=side(10), **PASSENGER | keys)
    assert (result.verdict, criterion(result, f"is2008.{id}_heel").status) == ("not_evaluated", "not_evaluated")
    assert words in criterion(result, f"is2008.{id}_heel").note


@pytest.mark.parametrize(
    ("name", "value", "limit"),
    [
        ("area_0_40", lambda kg: LOW.area(kg, 0, 40), 0.08),
        ("max_gz", lambda kg: LOW.maximum(kg)[1], 0.25),
        ("gm", lambda kg: 5 - kg, 0.1),
    ],
)
def test_timber(name, value, limit):
    assert_limit(f"is2008.timber_{name}", value, limit, (3, 5), criteria=["is2008_timber"], **LOW.keys)


def test_timber_drops_the_deck_edge_limit_unless_the_usual_weather_criterion_is_named_too():
    def limit(*sets):
        return criterion(calculated(depth=5.5, windage=side(), criteria=sets), "is2008.weather_heel").required

    assert limit("is2008_timber") == 16
    assert limit("is2008_timber", "is2008_weather") == pytest.approx(0.8 * math.degrees(math.atan(0.25)), abs=1e-3)


def test_fishing_gm():
    assert_limit("is2008.fishing_gm", lambda kg: 5 - kg, 0.35, (4, 5), type="fishing")
    assert_limit("is2008.fishing_gm", lambda kg: 5 - kg, 0.2, (4, 5), type="fishing", intact={"fishing_gm": 0.2})


@pytest.mark.parametrize(("length", "pressure"), [(44, (429 + 460) / 2), (45, 504)])
def test_wind_on_a_fishing_vessel(length, pressure):
    """The centre of her windage is 3.5 m above water."""
    lever = pressure * 7 * 5.5 / (1000 * 9.81 * 48)
    keys = {"type": "fishing", "length": length, "windage": side(11, length)}
    assert_limit("is2008.weather_heel", lambda kg: BOX.heel(kg, lever), 16, (4, 5.1), 0.005, **keys)


def test_simplified_gm_of_a_small_fishing_vessel():
    """f/B = 0.1, B/D = 2 and ls/L = 0.25."""
    boat = BoxSection(breadth=6, depth=3, draught=2.4)
    keys = {"length": 20, "summer_draught": 2.4, "criteria": ["is2008_fishing_small"], **boat.keys}
    keys["intact"] = {"superstructure_length": 5}
    required = 0.53 + 12 * (0.075 - 0.037 + 0.0082 - 0.028 - 0.008)
    assert_limit("is2008.fishing_simplified_gm", lambda kg: boat.km - kg, required, (1, 2.4), **keys)
    (outside,) = calculated(kg=1, **keys | {"depth": 4}).criteria
    assert outside.status == "not_evaluated"
    assert "B/D is 1.50" in outside.note


BIG = BoxSection(breadth=20, depth=12, draught=7)


def form_factor(kg):
    """Coamings of 60 × 15 × 1.2 m on 144 m add 1.2 × 0.5 × 120/144 = 0.5 m to the depth."""
    return 7 * 12.5 / 400 * math.sqrt(7 / max(kg, 7)) * math.sqrt(100 / 144)


@pytest.mark.parametrize(
    ("name", "value", "numerator"),
    [
        ("area_0_30", lambda kg: BIG.area(kg, 0, 30), 0.009),
        ("area_0_40", lambda kg: BIG.area(kg, 0, 40), 0.016),
        ("area_30_40", lambda kg: BIG.area(kg, 30, 40), 0.006),
        ("gz_30", lambda kg: BIG.maximum(kg, 30)[1], 0.033),
        ("max_gz", lambda kg: BIG.maximum(kg)[1], 0.042),
        ("area_to_flooding", lambda kg: BIG.area(kg, 0, 25), 0.029),
    ],
)
def test_container_ship(name, value, numerator):
    keys = {"length": 144, "criteria": ["is2008_container"], **BIG.keys}
    keys["intact"] = {"hatch_coamings": {"length": 60, "width": 15, "height": 1.2}}
    keys["openings"] = BIG.vents(25) if name == "area_to_flooding" else []
    assert_limit(f"is2008.container_{name}", value, lambda kg: numerator / form_factor(kg), (6, 8.9), **keys)


# Empty, it has no free surface. Slack, it has 10 × 8³ / 12 t·m.
TANKER = {"type": "oil_tanker", "deadweight": 5000, "spaces": [tank("Ballast", [25, 35], [-4, 4], [0, 2])]}
SLACK = 10 * 8**3 / 12 / 2880


@pytest.mark.parametrize("name", general_limits(LOW))
def test_marpol_27_takes_empty_ballast_tanks_as_slack(name):
    value, limit = general_limits(LOW)[name]
    keys = {"condition": {"free_surface": "inertia"}, **TANKER, **LOW.keys}
    assert_limit(f"marpol27.{name}", lambda kg: value(kg + SLACK), limit, (3, 5), **keys)


def test_marpol_27_heel_of_maximum_gz():
    keys = {"condition": {"free_surface": "inertia"}, **TANKER, **LOW.keys}
    assert_limit("marpol27.angle_of_max_gz", lambda kg: LOW.maximum(kg + SLACK)[0], 25, (3.5, 4.8), 0.02, **keys)


def test_marpol_27_counts_a_slack_tank_once():
    result = calculated(condition={"tanks": {"Ballast": 50}}, **TANKER)
    assert criterion(result, "marpol27.gm").actual == pytest.approx(result.gm_fluid)


def test_in_port_a_tanker_needs_only_her_gm():
    assert [found.id for found in calculated(condition={"voyage": "in_port"}, **TANKER).criteria] == ["marpol27.gm"]


TIMBER = {"intact": {"timber": {"mass": 100, "boxes": [{"x": [10, 50], "y": [-6, 6], "z": [10, 12]}]}}}
STANDARD = ("is2008_general", "is2008_weather")


@pytest.mark.parametrize(
    ("keys", "sets"),
    [
        ({}, STANDARD),
        ({"windage": []}, STANDARD[:1]),
        ({"type": "roro_passenger"}, (*STANDARD, "is2008_passenger")),
        ({"type": "fishing"}, ("is2008_fishing", "is2008_fishing_weather")),
        ({"type": "timber"}, STANDARD),
        ({"type": "timber", "condition": TIMBER}, ("is2008_timber",)),
        ({"type": "container", "length": 100}, STANDARD),
        ({"type": "container", "length": 101}, STANDARD),
        ({"type": "offshore_supply"}, ("is2008_offshore_supply", "is2008_weather")),
        ({"type": "offshore_supply", "length": 101}, (*STANDARD, "is2008_supply_freeboard")),
        ({"type": "oil_tanker", "deadweight": 4999}, STANDARD),
        ({"type": "oil_tanker", "summer_draught": 9}, STANDARD),
        ({"type": "oil_tanker", "summer_draught": 9, "length": 90}, (*STANDARD, "marpol_27")),
        ({"type": "passenger", "criteria": ["is2008_fishing"]}, ("is2008_fishing",)),
        ({"criteria": ["is2008_fishing"], "condition": {"criteria": ["marpol_27"]}}, ("marpol_27",)),
    ],
)
def test_which_sets_apply(keys, sets):
    assert calculated(**{"windage": side()} | keys).details.sets == sets


def test_an_unknown_set_is_refused_even_before_there_is_a_hull():
    vessel = barge(criteria=["is2008_genral"], conditions=[{"name": "Test", "criteria": ["Ours"]}]).vessel
    with pytest.raises(InputError) as refusal:
        check_inputs(Snapshot(vessel.model_copy(update={"hull": None})))
    assert [problem.field for problem in refusal.value.problems] == ["criteria", "conditions[Test].criteria"]
    assert "did you mean 'is2008_general'" in str(refusal.value)


def test_the_listed_clauses_are_those_that_a_condition_reports():
    ship = barge(windage=side(), **PASSENGER)
    condition = ship.vessel.conditions[0]
    result = calculate_condition(ship, condition)
    assert [clause.criterion.id for clause in clauses(ship, condition)] == [found.id for found in result.criteria]
