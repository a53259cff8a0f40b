"""Low decks are told from bulbs, skegs, sponsons and pontoons. The barge is 60 x 12 x 10 m."""

import math

import pytest

from calc_engine.model import Snapshot, parse_vessel
from calc_engine.ship import build_ship
from calc_engine.ship.deck_edge import proposal
from calc_engine.ship.doubts import ship_doubts
from tests.support.faults import fault_ship
from tests.support.ships import barge, box, calculated

MAIN = box([0, 60], [-6, 6], [0, 10])
FORE = box([12, 60], [-6, 6], [0, 10])


def pair(x, y, z):
    return [box(x, y, z), box(x, [-y[1], -y[0]], z)]


def left_out(ship):
    return [text for text in ship.warnings if "leaves out" in text]


CATAMARAN = [*pair([0, 60], [4, 6], [0, 10]), box([0, 60], [-6, 6], [8, 10])]


@pytest.mark.parametrize("summer", [None, 2.95, 3.5, 7.5])
@pytest.mark.parametrize(
    ("boxes", "width"),
    [
        ([box([0, 60], [-6, 6], [0, 3]), FORE], 12),
        ([box([0, 60], [-6, 6], [0, 3]), box([0, 54], [-6, 6], [0, 10])], 12),
        ([box([0, 60], [-6, 6], [0, 3]), FORE, box([3, 12], [-4.5, 4.5], [3, 9])], 12),
        ([*pair([0, 60], [4, 6], [0, 3]), *pair([12, 60], [4, 6], [0, 10]), box([12, 60], [-6, 6], [8, 10])], 4),
    ],
)
def test_a_low_deck_counts_whatever_the_summer_draught(boxes, width, summer):
    result = calculated(hull={"boxes": boxes}, draught=2.9 * width / 12, kg=2, summer_draught=summer)
    assert result.deck_edge_angle == pytest.approx(math.degrees(math.atan(0.1 / 6)), abs=1e-3)
    assert [text for text in result.warnings if "7.00 m below the moulded depth" in text]
    assert not [text for text in result.warnings if "leaves out" in text]


def test_a_bulwark_does_not_hide_a_deck_under_the_summer_draught():
    hull = {"boxes": [box([0, 60], [-6, 6], [0, 6.5]), FORE, *pair([0, 12], [5.9, 6], [6.5, 7.6])]}
    result = calculated(hull=hull, draught=6.4, kg=2, summer_draught=7.5)
    assert result.deck_edge_angle == pytest.approx(math.degrees(math.atan(0.1 / 5.9)), abs=1e-3)


def test_a_deck_that_is_awash_allows_no_heel_in_wind():
    wind = [{"name": "Side", "points": [[0, 0], [60, 0], [60, 12], [0, 12]]}]
    hull = {"boxes": [box([0, 60], [-6, 6], [0, 3]), FORE]}
    result = calculated(hull=hull, draught=3.3, kg=3, summer_draught=4, type="general_cargo", windage=wind)
    assert (result.deck_edge_angle, result.details.weather.heel_limit, result.verdict) == (0, 0, "fail")


@pytest.mark.parametrize("summer", [None, 5])
@pytest.mark.parametrize(
    "boxes",
    [
        [MAIN, box([60, 64], [-1.5, 1.5], [0, 4.5])],  # a bulb
        [MAIN, box([-3, 0], [-0.5, 0.5], [0, 3])],  # a skeg
        [MAIN, *pair([10, 50], [6, 9], [1, 3])],  # sponsons
        [box([0, 60], [-6, 6], [0, 1]), *pair([0, 60], [5.7, 6], [0, 10]), box([50, 60], [-6, 6], [0, 10])],  # a dock
        [*CATAMARAN, *pair([60, 63], [4.7, 5.3], [0, 3])],
    ],
)
def test_what_is_plainly_no_deck_is_left_out_in_silence(boxes, summer):
    ship = barge(hull={"boxes": boxes}, summer_draught=summer)
    assert ship.deck_edge[:, 2] == pytest.approx(10)
    assert not left_out(ship)


@pytest.mark.parametrize(
    ("boxes", "place"),
    [
        ([FORE, box([0, 12], [-2, 2], [0, 5.5])], "z = 5.50 m from x = 0.0 to 12.0 m"),
        ([FORE, box([0, 12], [-6, 6], [0, 3]), box([0, 12], [-4, 4], [0, 10])], "z = 3.00 m from x = 0.0 to 12.0 m"),
        ([*CATAMARAN, *pair([60, 63], [4.4, 5.6], [0, 3])], "z = 3.00 m from x = 60.0 to 63.0 m"),
    ],
)
def test_a_top_that_may_be_a_deck_is_named(boxes, place):
    ship = barge(hull={"boxes": boxes}, summer_draught=5)
    assert ship.deck_edge[:, 2] == pytest.approx(10)
    assert place in left_out(ship)[0]
    assert not left_out(barge(hull={"boxes": boxes}, summer_draught=5, deck_edge=proposal(ship.deck_lines)))


@pytest.mark.parametrize("summer", [None, 20])
def test_pontoons_are_not_decks(summer):
    ship = fault_ship("unstable_in_pitch", summer_draught=summer)
    assert ship.deck_edge[:, 2] == pytest.approx(38)
    assert "z = 8.00 m from x = 0.0 to 11.0 m" in left_out(ship)[0]


def test_a_sonar_dome_is_no_deck_and_the_found_edge_can_be_adopted(reference_data):
    keys = {"name": "5415", "length_bp": 142, "breadth": 19.06, "depth": 11, "hull": {"file": "a.stl", "units": "m"}}
    files = {"a.stl": (reference_data / "dtmb5415.stl").read_bytes()}
    ship = build_ship(Snapshot(parse_vessel(keys), files))
    assert ship.deck_edge[:, 2].min() > 9
    assert not left_out(ship)
    assert ship_doubts(ship.with_vessel(parse_vessel(keys | {"deck_edge": proposal(ship.deck_lines)}))) == []


@pytest.mark.parametrize(
    "aft",
    [[box([-1.5, 0], [-3, 3], [4, 4.3]), box([-0.1, 0.1], [-3, 3], [2.95, 4.3])], [box([0, 3], [-6, 6], [3, 4.2])]],
)
def test_a_platform_or_a_transom_wall_does_not_hide_the_working_deck(aft):
    hull = {"boxes": [box([0, 60], [-6, 6], [0, 3]), FORE, *aft]}
    result = calculated(hull=hull, draught=2.9, kg=3, type="offshore_supply")
    (stern,) = [each for each in result.criteria if each.id == "is2008.supply_stern_freeboard"]
    assert (stern.actual, stern.status) == (pytest.approx(0.1), "fail")
