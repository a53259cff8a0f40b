"""Which instruments apply to a ship, and which of them cannot be checked."""

import pytest

from calc_engine.damage.easings import is_eased
from calc_engine.model import Condition, parse_condition, parse_vessel
from calc_engine.model.damage import DamageRule
from calc_engine.rules import scope
from tests.support.ships import barge, box

TIMBER = {"mass": 10, "boxes": [box([10, 40], [-5, 5], [5, 6])]}


def particulars(**keys):
    return parse_vessel({"name": "A", "length_bp": 90, "breadth": 20, "depth": 10} | keys)


@pytest.mark.parametrize(
    ("keys", "condition", "expected"),
    [
        ({"type": "offshore_supply", "length_bp": 100}, {}, {"supply.damage": "not_covered"}),
        ({"type": "offshore_supply", "length_bp": 24}, {}, {"supply.damage": "not_covered"}),
        ({"type": "offshore_supply", "length_bp": 23.9}, {}, {"small_craft": "not_covered"}),
        ({"type": "offshore_supply", "length_bp": 23.9, "criteria": ["is2008_general"]}, {}, {}),
        ({"type": "offshore_supply", "length_bp": 100.1}, {}, {}),
        ({"type": "offshore_supply"}, {"voyage": "in_port"}, {}),
        ({"type": "general_cargo", "length_bp": 24}, {}, {}),
        ({"type": "fishing", "length_bp": 12}, {}, {}),
        ({"type": "naval"}, {}, {"naval.intact": "not_covered"}),
        ({"type": "roro_passenger"}, {}, {"stockholm": "lacking_data"}),
        ({"type": "roro_passenger", "eu_service": True}, {}, {"stockholm": "not_covered"}),
        ({"type": "roro_passenger", "eu_service": False}, {}, {}),
        ({"type": "timber"}, {"intact": {"timber": TIMBER, "icing": 1}}, {"is2008.timber_icing": "not_covered"}),
        ({"type": "timber"}, {"intact": {"timber": TIMBER}}, {}),
        ({"type": "bulk_carrier", "length_bp": 150}, {}, {"solas.hold_flooding": "not_covered"}),
        ({"type": "bulk_carrier", "length_bp": 150}, {"load": "ballast"}, {}),
        ({"type": "bulk_carrier", "length_bp": 149.9}, {}, {}),
        ({"type": "passenger", "keel_laid": 1980}, {}, {"solas.older": "not_covered"}),
        ({"type": "container", "keel_laid": "2008-12-31"}, {}, {"solas.older": "not_covered"}),
        ({"type": "container", "keel_laid": "2009-01-01"}, {}, {}),
        ({"type": "container", "length_bp": 100, "keel_laid": "1998-07-01"}, {}, {"solas.older": "not_covered"}),
        ({"type": "container", "length_bp": 100, "keel_laid": "1998-06-30"}, {}, {}),
        ({"type": "container", "length_bp": 100.1, "keel_laid": "1992-02-01"}, {}, {"solas.older": "not_covered"}),
        ({"type": "container", "length_bp": 100.1, "keel_laid": "1992-01-31"}, {}, {}),
        (
            {
                "spaces": [
                    {"name": "T", "boxes": [box([0, 9], [-5, 5], [0, 1])], "tank": {"content": "cargo", "density": 1}}
                ]
            },
            {},
            {"tanker": "lacking_data"},
        ),
    ],
)
def test_what_cannot_be_checked_is_listed(keys, condition, expected):
    vessel = particulars(**keys)
    found = scope.unchecked_instruments(vessel, parse_condition({"name": "C"} | condition, vessel))
    assert {instrument.id: instrument.status for instrument in found} == expected


def on_deck(mass, vcg=10.1):
    return {"conditions": [{"name": "C", "items": [{"name": "I", "mass": mass, "lcg": 60, "vcg": vcg}]}]}


B60 = {"type": "bulk_carrier", "length_bp": 120, "freeboard_type": "B-60"}


@pytest.mark.parametrize(
    ("keys", "needed"),
    [
        ({"type": "general_cargo", "length_bp": 80}, True),
        ({"type": "general_cargo", "length_bp": 79.9}, False),
        ({"type": "passenger", "length_bp": 30}, True),
        ({"type": "fishing", "passengers": 20}, False),
        ({"type": "oil_tanker"}, False),
        ({"type": "offshore_supply", "length_bp": 100}, False),
        ({"type": "offshore_supply", "length_bp": 100.1}, True),
        (B60, False),
        (B60 | {"type": "container"}, True),
        (B60 | {"type": "container", "freeboard_type": "A", "length_bp": 151}, True),
        (B60 | {"freeboard_type": "B-100", "conditions": [{"name": "C", "load": "deck_cargo"}]}, True),
        (B60 | {"conditions": [{"name": "C"}, {"name": "D", "intact": {"timber": TIMBER}}]}, True),
        (B60 | on_deck(120), False),
        (B60 | on_deck(120.5), True),
        (B60 | on_deck(5000, vcg=10), False),
    ],
)
def test_who_needs_the_index(keys, needed):
    assert scope.needs_index(particulars(**keys)) is needed


@pytest.mark.parametrize(
    ("given", "eased"),
    [
        ({"side_penetration": 3.2, "every_condition": True}, False),
        ({"location": "anywhere", "raking": True}, False),
        ({"side_penetration": 3.2 - 1e-9}, False),
        ({"side_penetration": 3.2 - 1e-8}, True),
        ({"raking": False, "side_length": 20}, False),
        ({"rule": "load_lines", "side_length": 20}, True),
        ({"side_length": 7}, True),
        ({"aft_bottom_length": 4.9}, True),
        ({"rule": "igc", "aft_bottom_length": 4.9}, False),
        ({"rule": "ibc", "machinery": "alone"}, True),
        ({"rule": "ibc", "location": "two_compartments"}, True),
    ],
)
def test_a_designers_choice_may_ask_more_than_the_rule_but_not_less(given, eased):
    assert is_eased(barge(100, 16, deadweight=6000), DamageRule(**{"rule": "marpol"} | given)) is eased


@pytest.mark.parametrize(
    ("keys", "has"),
    [
        ({"length_bp": 24}, True),
        ({"length_bp": 23.9}, False),
        ({"type": "fishing"}, False),
        ({"type": "naval", "summer_draught": 4}, True),
    ],
)
def test_who_has_a_load_line(keys, has):
    assert scope.has_load_line(particulars(**keys)) is has


def test_a_ship_without_cargo_tanks_needs_no_type():
    assert not [*scope.unchecked_instruments(particulars(), Condition(name="C"))]


def test_the_year_of_an_older_ship_is_given():
    (older,) = scope.unchecked_instruments(particulars(type="passenger", keel_laid="1980-05-01"), Condition(name="C"))
    assert older.reason.startswith("Her keel was laid in 1980, ")
