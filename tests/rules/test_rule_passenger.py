"""IS Code A/3.1: crowding and turning."""

import pytest

from calc_engine.rules.intact.heeling import HeelingArm, crowd_of, heel_under, turning_arm
from calc_engine.rules.intact.is2008_passenger import heeling_of, passenger_clauses
from tests.support.stand_ins import exactly, intact, judged

# A centimetre a degree, and 28.8 t·m a degree.
STRAIGHT = {90: 0.9}


def heels(moment=144, levers=STRAIGHT, **keys):
    return judged(passenger_clauses(), *intact(levers, intact={"crowding": {"moment": moment}}, **keys))


def crowd(crowding, passengers=100, side=1, **keys):
    return crowd_of(*intact(passengers=passengers, intact={"crowding": crowding}, **keys), side)


def deck(y, height=10, x=(20, 30)):
    return {"name": f"Deck {height}", "x": x, "y": y, "deck": height}


@pytest.mark.parametrize(("heel", "status"), [(9.9, "pass"), (10, "pass"), (10.05, "fail")])
def test_crowding_may_heel_her_10_degrees(heel, status):
    result = heels(28.8 * heel)["crowding_heel"]
    assert (result.actual, result.status) == (exactly(heel), status)


@pytest.mark.parametrize(("heel", "floods", "limit"), [(5, 4, 4), (5, 6, 10), (15, 12, 10), (5, 0, 0)])
def test_she_must_not_flood_before_she_rests(heel, floods, limit):
    assert heels(28.8 * heel, floods=floods)["crowding_heel"].required == limit


def test_crowding_that_capsizes_her_fails():
    assert heels(28.8 * 91)["crowding_heel"].status == "fail"


@pytest.mark.parametrize(("aboard", "status"), [(0, "not_applicable"), (1, "pass")])
def test_crowding_needs_passengers(aboard, status):
    assert heels(condition={"intact": {"passengers": aboard}})["crowding_heel"].status == status


@pytest.mark.parametrize(("kg", "height"), [(4, 2.5), (1, 0.5)])
def test_turning(kg, height):
    lever = 0.2 * (20 * 1852 / 3600) ** 2 / 60 * height / 9.81
    stability, condition = intact(STRAIGHT, kg=kg, correction=0.5, service_speed=20)
    result = judged(passenger_clauses(), stability, condition)["turning_heel"]
    assert (result.actual, result.required) == exactly((100 * lever, 10))
    assert result.status == ("fail" if lever > 0.1 else "pass")
    assert turning_arm(stability)(40) == exactly(lever)
    assert heeling_of(result, stability, condition, stability.sides[1]).moment == exactly(lever * 2880)


def test_a_lever_may_fall_with_a_cosine_and_grow_with_a_rise_of_g():
    assert HeelingArm(2, 2, 1)(30) == exactly(2 * 0.75 + 0.5)


@pytest.mark.parametrize(
    ("rest", "lever", "heel"), [(0, 0, 0), (0, 5e-5, 0.005), (-5, 0.02, -3), (-5, 0.04995, -0.005), (-5, 0.08, 3)]
)
def test_a_lever_first_takes_back_a_list_to_the_other_side(rest, lever, heel):
    assert heel_under(intact(STRAIGHT, rest)[0].curve, HeelingArm(lever)) == exactly(heel)


def test_a_person_weighs_75_kg():
    found = crowd({"distance": 4})
    assert (found.mass, found.moment, found.lift, found.unplaced) == exactly((7.5, 30, 0, 0))


def test_no_crowd_without_passengers_on_board():
    found = crowd({"distance": 4}, condition={"intact": {"passengers": 0}})
    assert (found.passengers, found.mass, found.moment) == (0, 0, 0)


@pytest.mark.parametrize(("passengers", "moment", "unplaced"), [(80, 6 * 5, 0), (240, 18 * 3, 0), (300, 18 * 3, 60)])
def test_a_deck_fills_from_the_side_at_four_persons_a_square_metre(passengers, moment, unplaced):
    found = crowd({"areas": [deck((-6, 6))]}, passengers)
    assert (found.mass, found.moment, found.unplaced) == exactly((0.075 * passengers, moment, unplaced))


@pytest.mark.parametrize(("vcg", "lift"), [(8, 9 * 3 + 3 * 6), (15, 0)])
def test_a_crowd_stands_a_metre_above_its_deck(vcg, lift):
    found = crowd({"areas": [deck((-6, 6)), deck((-4, 4), 13)], "passenger_vcg": vcg}, 160)
    assert (found.moment, found.lift) == exactly((9 * 4.5 + 3 * 3.5, lift))


def test_without_their_height_in_the_condition_g_does_not_rise():
    assert crowd({"areas": [deck((-6, 6))]}).lift == 0


def test_decks_to_one_side_only_leave_the_criterion_open():
    case = intact(passengers=50, intact={"crowding": {"areas": [deck((-6, -1))]}})
    result = judged(passenger_clauses(), *case)["crowding_heel"]
    assert (result.status, result.side) == ("not_evaluated", "port")


def test_a_crowd_that_all_but_fills_its_side_reaches_nearly_to_the_centreline():
    assert crowd({"areas": [deck((-6, 6), x=(20, 30.01))]}, 240).moment == exactly(18 * (6 - 3 / 1.001))
