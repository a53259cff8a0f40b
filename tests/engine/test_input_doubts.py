"""Inputs that cannot be right are named, and odd ones that can be right are let alone. The barge is 60 x 12 x 10 m."""

import pickle

import pytest

from calc_engine.advice import Advice, AdviceLine, advice_among
from calc_engine.calculate import calculate_condition
from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.ship import build_ship
from calc_engine.ship.doubts import condition_doubts, ship_doubts
from tests.support.ships import barge, box, tank

FUEL = tank("Fuel", [20, 30], [-2, 2], [0, 2], "diesel_oil", 0.85)
WATER = tank("Water", [30, 40], [-2, 2], [0, 2], "fresh_water")
DOME = {"appendages": [{"name": "Dome", "boxes": [box([54, 60], [-1, 1], [-3, 1])]}]}
LOW_AFT = {"hull": {"boxes": [box([0, 60], [-6, 6], [0, 5]), box([12, 60], [-6, 6], [0, 10])]}}
GUST = {"name": "Gust", "quantity": "heel", "at_most": 10, "lever": {"source": "wind", "pressure": 51.4}}


def doubts(condition=None, **keys):
    ship = barge(**{"spaces": [FUEL, WATER], "conditions": [{"name": "Test", **(condition or {})}]} | keys)
    return [*(doubt.message for doubt in ship_doubts(ship)), *condition_doubts(ship, ship.vessel.conditions[0])]


def item(lcg=30, tcg=0, vcg=5, mass=50):
    return {"items": [{"name": "Load", "mass": mass, "lcg": lcg, "tcg": tcg, "vcg": vcg}]}


def lightship(**changes):
    return {"lightship": {"mass": 1000, "lcg": 30, "vcg": 4} | changes}


def edge(y, z, aft=0, forward=60):
    return {"deck_edge": [[aft, y, z], [forward, y, z]]}


def vent(*at):
    return {"openings": [{"name": "Vent", "at": at, "kind": "unprotected"}]}


@pytest.mark.parametrize(
    ("condition", "keys", "words"),
    [
        (item(lcg=-12), {}, "'Load' lies 12.0 m outside the hull"),
        (item(lcg=300, vcg=12), {}, "'Load' lies 240.0 m outside"),
        (item(tcg=-8), {}, "'Load' lies 2.0 m outside"),
        (item(tcg=12, vcg=11), {}, "'Load' lies 6.0 m outside"),
        (item(vcg=-2), {}, "'Load' lies 2.00 m under the keel"),
        (item(vcg=-2), DOME, "'Load' lies 2.00 m under the keel"),
        (item(lcg=58, vcg=-4), DOME, "'Load' lies 1.00 m under the keel"),
        (item(vcg=0), {}, "'Load' has a VCG of 0"),
        (item(vcg=500), {}, "'Load' lies 490.0 m above"),
        ({"tanks": {"Fuel": 0.98, "Water": 50}}, {}, "fraction: 'Fuel' 0.98%."),
        ({"tanks": {"Fuel": 1}}, {}, "fraction: 'Fuel' 1%."),
        ({"tanks": {"Fuel": {"percent": 98, "changes_to": 0.1}}}, {}, "fraction: 'Fuel' 0.1%."),
        ({"stages": [{"name": "Half", "tanks": {"Water": 0.5}}]}, {}, "fraction: 'Water' 0.5%."),
        ({"tanks": {"Fuel": {"percent": 50, "density": 8.5}}}, {}, "filling of 'Fuel' has a density of 8.5"),
        ({"water_density": 1.25}, {}, "water has a density of 1.25"),
        ({}, {"water_density": 0.925}, "water has a density of 0.925"),
        ({}, {"spaces": [tank("Water", [0, 9], [-2, 2], [0, 2], "fresh_water", 0.85)]}, "unlikely for fresh water"),
        ({}, {"spaces": [tank("DB", [0, 9], [-2, 2], [0, 2], structure_factor=0.02)]}, "'DB' has a structure factor"),
        ({}, {"spaces": [tank("DB", [0, 9], [-2, 2], [0, 2], filling_limits=[0, 0.98])]}, "limit of 0.98%"),
        ({}, {"spaces": [FUEL | {"declared_capacity": 160}]}, "'Fuel' has a capacity of 80.00 m³, far from the 160"),
        ({}, lightship(vcg=-4), "The lightship lies 4.00 m under the keel"),
        ({}, lightship(lcg=0.4), "LCG, 0.4 m, lies near an end"),
        ({}, lightship(tcg=4), "TCG, 4 m"),
        ({}, lightship(vcg=40), "VCG, 40 m"),
        ({}, lightship(mass=1.2), "too light"),
        ({}, {"summer_draught": 10}, "leaves no freeboard"),
        ({}, {"summer_draught": 3}, "2880 t, is more than the 2,160.0 t displaced"),
        ({}, {"summer_draught": 6, "deadweight": 4320}, "she carries 1,440.0 t"),
        ({}, {"draught": 1, "summer_draught": 8, "deadweight": 4990}, "she carries 5,040.0 t"),
        ({}, vent(30, 5, 1100), "'Vent' lies 1090.0 m above"),
        ({}, vent(30, 50, 11), "'Vent' lies 44.0 m outside"),
        ({}, {"draught_marks": [{"name": "Aft", "x": -28}]}, "'Aft' is at x = -28"),
        ({}, {"windage": [{"name": "Side", "points": [[-30, 0], [30, 0], [30, 9]]}]}, "'Side' reaches x = -30"),
        ({}, {"load_line_length": 55.7}, "length is 55.7 m, but the hull's waterline is 60.0 m"),
        ({}, {"load_line_length": 65}, "length is 65 m"),
        ({}, {"load_line_length": 47, **LOW_AFT}, "waterline is 60.0 m"),
        ({}, {"length_bp": 53}, "between perpendiculars, 53 m"),
        ({}, edge(6, 11), "1.00 m above the hull"),
        ({}, edge(6, 10) | LOW_AFT, "5.00 m above the hull"),
        ({}, edge(0, 10), "6.00 m inboard of the side"),
        ({}, edge(12, 10), "6.00 m outside the hull"),
        ({}, edge(6, 10, -30, 30), "30.0 m beyond the end"),
        ({}, edge(6, 10, 20, 45), "only from x = 20 to 45 m"),
        ({}, {"bilge_keel_area": 44}, "bilge keels' area, 44 m²"),
        ({}, {"intact": {"bar_keel_area": 110}}, "bar keel's area, 110 m²"),
        ({}, {"intact": {"wind_pressure": 0.504}}, "0.504 Pa"),
        ({}, {"criteria_sets": [{"name": "Own", "criteria": [GUST]}]}, "of 'Gust', 51.4 Pa"),
        ({"intact": {"roll_angle": 0.3}}, {}, "roll angle, 0.3°"),
        ({}, {"damage": {"roll_angle": 0.14}}, "after damage, 0.14°"),
        ({}, {"service_speed": 2}, "speed, 2 kn"),
        ({}, {"type": "passenger", "passengers": 12}, "but has 12"),
        ({}, {"passengers": 200, "intact": {"crowding": {"moment": 7.5}}}, "only 0.50 m from"),
        ({}, {"passengers": 200, "intact": {"crowding": {"distance": 0.45}}}, "only 0.45 m from"),
    ],
)
def test_an_input_that_cannot_be_right_is_named(condition, keys, words):
    (doubt,) = doubts(condition, **keys)
    assert words in doubt


@pytest.mark.parametrize(
    ("condition", "keys"),
    [
        (item(tcg=6, vcg=14), {}),  # deck cargo at the side
        (item(tcg=-22, vcg=35), {}),  # a load at a jib's head
        (item(lcg=-5, vcg=14), {}),  # a stern ramp
        (item(vcg=70), {"windage": [{"name": "Mast", "points": [[29, 10], [31, 10], [30, 72]]}]}),
        (item(lcg=58, vcg=-2), DOME),
        ({}, {"load_line_length": 57.6, "bilge_keel_area": 30, "service_speed": 4, **edge(-5.5, 10.2, -1, 61)}),
        ({}, {"deck_edge": [[0, 6, 5], [12, 6, 5], [12, 6, 10], [60, 6, 10]], **LOW_AFT}),
        ({"intact": {"roll_angle": 12}}, {"intact": {"wind_pressure": 250}, "passengers": 12}),
        (item(lcg=0, vcg=0, mass=0), {}),
        ({"tanks": {"Fuel": 1, "Water": 98}}, {}),
        ({"tanks": {"Fuel": {"volume": 0.5}, "Water": 0}}, {}),
        ({}, {"spaces": [FUEL | {"declared_capacity": 84}]}),
        ({}, {"spaces": [tank("Mud", [0, 9], [-2, 2], [0, 2], "cargo", 2.5)]}),
        ({}, {"summer_draught": 6, "deadweight": 1400, "draught_marks": [{"name": "Rudder", "x": -2}]}),
    ],
)
def test_an_odd_input_that_can_be_right_is_let_alone(condition, keys):
    assert doubts(condition, **keys) == []


def test_a_weight_beside_a_fine_bow_is_outside_though_within_her_length_and_breadth():
    hull = {"hull": {"boxes": [box([0, 30], [-6, 6], [0, 10]), box([30, 60], [-1, 1], [0, 10])]}}
    assert "outside the hull" in doubts(item(lcg=58, tcg=5), **hull)[0]
    assert doubts(item(lcg=20, tcg=5), **hull) == []


def test_a_real_ship_has_no_doubts(reference_data):
    ship = build_ship(read_vessel_path(reference_data / "sofia" / "vessel.yaml"))
    assert ship_doubts(ship) == []
    assert [text for condition in ship.vessel.conditions for text in condition_doubts(ship, condition)] == []


def test_a_result_has_every_warning_and_says_which_are_for_the_modeller():
    pair = FUEL | {"boxes": [box([20, 30], [2, 4], [0, 2]), box([20, 30], [-4, -2], [0, 2])]}
    ship = barge(spaces=[pair], summer_draught=4, conditions=[{"name": "Test", **item(vcg=-1)}])
    result = calculate_condition(ship, ship.vessel.conditions[0])
    topics = {line.text: line.topic for line in result.advice}
    assert {text.split()[1]: topics.get(text) for text in result.warnings} == {
        "is": "geometry",
        "the": None,  # overloaded
        "unprotected": "openings",
        "vessel": "windage",
        "weight": "inputs",
    }


def test_advice_stays_advice_on_its_way_from_another_process():
    sent = pickle.loads(pickle.dumps([Advice("Do this.", "Know this.", "windage"), "Overloaded."]))
    assert advice_among(sent) == [AdviceLine("Do this.", "windage", "Know this.")]
