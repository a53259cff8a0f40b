"""The deck edge that is found from the hull, and what is said of it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from manifold3d import Manifold

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.tables import cross_curves
from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.geometry.booleans import to_mesh
from calc_engine.geometry.solid import Solid
from calc_engine.ship import build_ship
from calc_engine.ship.deck_edge import LowStretch, found_lines, low_stretches, proposal
from calc_engine.ship.doubts import _entered_edge
from tests.support.faults import fault_ship
from tests.support.ships import barge, box, calculated

WIND = [{"name": "House", "points": [[0, 0], [60, 0], [60, 22], [0, 22]]}]


def cut_away(*boxes):
    return [{"name": "Well", "buoyant": False, "boxes": list(boxes)}]


def first(ship):
    return calculate_condition(ship, ship.vessel.conditions[0], ())


def by_id(result):
    return {criterion.id: criterion for criterion in result.criteria}


def said(texts, words):
    return [text for text in texts if words in text]


def least_angle(ship, draught):
    """Of a line from the centre of the waterplane to any point of the edge, on each side."""
    return [np.arctan2(z - draught, np.abs(y)).min() for _, y, z in (line.T for line in ship.deck_lines)]


def test_a_casing_does_not_hide_the_low_deck_that_it_stands_on():
    ship = fault_ship("low_deck")
    result = first(ship)
    assert result.verdict == "fail"
    assert by_id(result)["is2008.supply_stern_freeboard"].actual == pytest.approx(0.1)
    assert result.deck_edge_angle == pytest.approx(math.degrees(math.atan(0.1 / 5)), abs=1e-3)
    assert [side.deck_edge_point for side in result.sides] == [(5, -5, 3.7), (5, 5, 3.7)]
    assert result.details.weather.deck_edge_point[2] == 3.7
    assert said(ship.warnings, "0.80 m below the moulded depth: at z = 3.70 m from x = 0.0 to 10.0 m")
    assert said(result.warnings, "“Freeboard at the stern” and “Heel in a steady wind” only because the deck edge")


def test_adopting_the_proposal_keeps_the_result_and_ends_the_warnings():
    points = proposal(fault_ship("low_deck").deck_lines)
    assert points == [[0, 5, 3.7], [10, 5, 3.7], [10, 5, 4.5], [30, 5, 4.5]]
    ship = fault_ship("low_deck", deck_edge=points)
    result = first(ship)
    assert (result.verdict, result.deck_edge_angle) == ("fail", pytest.approx(1.1458, abs=1e-3))
    assert not said([*ship.warnings, *result.warnings], "moulded depth")


def test_a_failure_that_the_low_edge_does_not_cause_is_not_blamed_on_it():
    result = calculated(kg=4.99, appendages=cut_away(box([20, 22], [5, 6], [9, 10])))
    assert result.verdict == "fail"
    assert not said(result.warnings, "only because")


@pytest.mark.parametrize("overhang", [0.3, 1, 4])
def test_an_overhang_does_not_hide_the_deck_under_it(overhang):
    reach = 6 + overhang
    boxes = [box([0, 15], [-6, 6], [0, 4.3]), box([15, 60], [-6, 6], [0, 10]), box([0, 15], [-1, 1], [4.3, 12])]
    ship = barge(hull={"boxes": [*boxes, box([0, 15], [-reach, reach], [12, 12.2])]}, summer_draught=4)
    assert least_angle(ship, 4) == pytest.approx([np.arctan(0.3 / 6)] * 2)


@pytest.mark.parametrize(("aft", "freeboard"), [(-1, 0.1), (1, 6)])
def test_a_working_deck_that_is_open_at_the_stern_gives_the_freeboard(aft, freeboard):
    result = calculated(type="offshore_supply", appendages=cut_away(box([aft, 20], [-5, 5], [4.1, 11])))
    assert by_id(result)["is2008.supply_stern_freeboard"].actual == pytest.approx(freeboard)


@pytest.mark.parametrize(
    ("edge", "words"),
    [
        ([[0, 0.5, 10], [30, 6, 10], [60, 0.5, 10]], ""),
        ([[0, 0.5, 10], [60, 0.5, 10]], "m inboard of the side at x = 30 m"),
        ([[0, 0.5, 12], [30, 6, 12], [60, 0.5, 12]], "2.00 m above the depth"),
    ],
)
def test_an_entered_edge_that_cuts_across_the_deck_or_lies_on_the_one_above(edge, words):
    plan = [(0, 0.5), (30, 6), (60, 0.5)]
    hull = Solid(to_mesh(Manifold.hull_points([(x, s * y, z) for x, y in plan for s in (1, -1) for z in (0, 12)])))
    doubts = " ".join(_entered_edge(hull, tuple(map(tuple, edge)), 10))
    assert words in doubts and bool(words) == bool(doubts)


def test_a_well_on_one_side_and_between_two_stations_is_found():
    ship = barge(appendages=cut_away(box([20.2, 20.7], [5, 6], [4.5, 10])), windage=WIND)
    assert low_stretches(ship.deck_lines, 10) == [LowStretch(20.2, 20.7, 4.5)]
    result = first(ship)
    starboard, port = result.sides
    assert port.deck_edge_angle == pytest.approx(math.degrees(math.atan(0.5 / 6)), abs=1e-3)
    assert (starboard.deck_edge_point[1:], port.deck_edge_point[1:]) == ((-6, 10), (6, 4.5))
    assert {point[1] for point in proposal(ship.deck_lines)} == {6, -6}


def test_a_short_well_with_raked_ends_is_found():
    well = Manifold.hull_points([(x, y, z) for y in (5, 7) for x, z in ((20.3, 5), (20.6, 5), (20.1, 11), (20.9, 11))])
    port, _ = found_lines(Solid(to_mesh(Manifold.cube((60, 12, 10)).translate((0, -6, 0)) - well)), 10)
    assert port[:, 2].min() == pytest.approx(5)


@pytest.mark.parametrize(("height", "warned"), [(9.49, True), (9.51, False)])
def test_well_below_is_a_twentieth_of_the_depth(height, warned):
    ship = barge(appendages=cut_away(box([0, 9], [-6, 6], [height, 10])))
    assert bool(said(ship.warnings, "below the moulded depth")) == warned


def test_a_bulwark_is_not_the_deck_but_a_hold_is_not_its_edge_either():
    for half_breadth, lowest in ((5.5, 6.0), (5.3, 10.0)):
        ship = barge(appendages=cut_away(box([5, 20], [-half_breadth, half_breadth], [6, 10])))
        assert ship.deck_edge[:, 2].min() == pytest.approx(lowest)


def test_a_low_deck_is_followed_where_it_narrows():
    steps = [box([x, 20], [-half, half], [0, 4.5]) for x, half in ((0, 1), (4, 2), (8, 6))]
    ship = barge(hull={"boxes": [*steps, box([20, 60], [-6, 6], [0, 10])]})
    assert low_stretches(ship.deck_lines, 10) == [LowStretch(0, 20, 4.5)]


def test_a_house_flush_with_one_side_does_not_raise_that_edge():
    ship = barge(depth=7, hull={"boxes": [box([0, 60], [-6, 6], [0, 7]), box([0, 60], [0, 6], [7, 10])]})
    assert ship.deck_edge[:, 2] == pytest.approx(7)


def test_the_cross_curves_name_the_point():
    ship = fault_ship("low_deck", tables={"draughts": [3.6], "trims": [0], "heels": [10]})
    assert cross_curves(ship).rows[0].deck_edge_point == (5, -5, 3.7)


@pytest.mark.parametrize(("aft", "status"), [(1.19, "pass"), (1.21, "not_evaluated")])
def test_an_edge_that_stops_short_of_the_stern_gives_no_stern_freeboard(aft, status):
    result = calculated(type="offshore_supply", deck_edge=[[aft, 6, 10], [60, 6, 10]])
    assert by_id(result)["is2008.supply_stern_freeboard"].status == status


@pytest.mark.parametrize("seed", range(25))
def test_a_casing_inboard_of_the_side_never_raises_the_deck_edge(seed):
    random = np.random.default_rng(seed)
    low, high, step, shift = random.uniform((4.2, 7, 8, -3), (7, 11, 40, 3))
    port, starboard = random.uniform(3, 6, 2)
    hull = [box([shift, 30], [-starboard, port], [0, low]), box([step, 60], [-6, 6], [0, high])]
    hull += [box([0, 60], [-2, 2], [0, low])]
    (aft, forward), (left, right) = np.sort(random.uniform((3, -2.3), (45, 2.3), (2, 2)), axis=0).T
    casing = box([aft, forward + 0.1], [left - 0.1, right + 0.1], [1, random.uniform(low, 13)])
    keys = {"depth": 7, "summer_draught": 4 if seed % 2 else None}
    bare, cased = (barge(hull={"boxes": boxes}, **keys) for boxes in (hull, [*hull, casing]))
    assert bare.deck_edge[:, 2].min() == pytest.approx(low)
    assert cased.deck_edge[:, 2].min() <= low + 1e-9
    assert np.less_equal(least_angle(cased, 4), np.add(least_angle(bare, 4), 1e-9)).all()


def test_sofia_is_told_of_her_well(reference_data):
    snapshot = read_vessel_path(reference_data / "sofia" / "vessel.yaml")
    vessel = snapshot.vessel.model_copy(update={"spaces": (), "conditions": (), "deck_edge": ()})
    ship = build_ship(replace(snapshot, vessel=vessel))
    assert said(ship.warnings, "1.50 m below the moulded depth: at z = 9.65 m from x = 10.9 to 2")
