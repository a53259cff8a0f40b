"""What lets her pass the cases without meeting the rule, each just short of its limit and just past it."""

import math

import pytest

from calc_engine.damage.easings import easings, index_easings
from calc_engine.model.damage import DamageRule
from calc_engine.rules import scope
from calc_engine.rules.damage.instruments import standard
from tests.support.ships import barge, box, tank

CHEMICAL = {"type": "chemical_tanker", "summer_draught": 4}


def room(name, x, **keys):
    return {"name": name, "boxes": [box(x, [-6, 6], [0, 10])], **keys}


def said(rule="ibc", **keys):
    return " ".join(easings(barge(**CHEMICAL | keys), rule))


def with_ducts(minutes, *ducts):
    """Below the waterline the lesser space holds 240 m³."""
    ducts = [{"name": f"D{n}", "spaces": ["A", "B"], "open_at_sea": True} | own for n, own in enumerate(ducts)]
    spaces = [room("A", [0, 5]), room("B", [5, 30])]
    return {"spaces": spaces, "connections": ducts, "subdivision": {"equalising_time": minutes}}


@pytest.mark.parametrize(
    ("duct", "eased"),
    [
        ({}, False),
        ({"open_at_sea": None}, True),
        ({"open_at_sea": None, "at": [5, 0, 2.1]}, False),
        ({"open_at_sea": False}, False),
    ],
)
def test_a_duct_that_earns_credit_must_be_said_to_be_open(duct, eased):
    keys = with_ducts(1, duct)
    assert ("not said to be open" in said(**keys)) == eased == any(index_easings(barge(**keys)))


def test_a_duct_that_earns_no_credit_needs_no_time():
    assert not said(**with_ducts(None, {"at": [5, 0, 2.1]}))
    assert said(**with_ducts(None, {"area": 0.001})).endswith("under Subdivision.")


@pytest.mark.parametrize(("entered", "needed"), [(0, 1), (3, 3)])
@pytest.mark.parametrize(("k", "factor"), [(None, 1), (0.5, 1), (4, 2)])
@pytest.mark.parametrize("count", [1, 2])
def test_ducts_too_small_for_the_time_entered(entered, needed, k, factor, count):
    """By Torricelli, 120 m³ under a head of 4 m."""
    area = factor * 120 / (60 * needed * math.sqrt(2 * 9.81 * 4)) / count
    short, ample = (said(**with_ducts(entered, *[{"area": area * by, "k": k}] * count)) for by in (0.999, 1.001))
    assert f"in under {needed:.1f} minutes" in short and not ample


def test_a_duct_of_unknown_size_may_be_large_enough():
    assert not said(**with_ducts(0, {"area": 0.001}, {}))
    assert not said(**with_ducts(0, {"area": 0.001}) | {"summer_draught": None})


@pytest.mark.parametrize(("length", "permeability", "eased"), [(0.299, 0, False), (0.301, 0, True), (0.1, 0.5, True)])
def test_a_small_part_may_be_solid(length, permeability, eased):
    assert bool(said(spaces=[room("Skeg", [0, length], permeability=permeability)])) == eased


def test_the_solid_parts_may_be_just_a_two_hundredth():
    skeg = {"name": "Skeg", "boxes": [box([0, 0.25], [-8, 8], [0, 8])], "permeability": 0}
    assert not said(length=50, breadth=16, depth=8, spaces=[skeg])


@pytest.mark.parametrize(("use", "least"), [("dry_cargo", 0.95), ("machinery", 0.85), ("stores", 0.6)])
def test_the_index_is_eased_below_its_permeability_at_any_draught(use, least):
    ships = (barge(spaces=[room("Hold", [0, 9], use=use, permeability=own)]) for own in (least - 0.001, least))
    assert [any(index_easings(ship)) for ship in ships] == [True, False]


@pytest.mark.parametrize("use", ["stores", "machinery"])
def test_a_tank_floods_as_a_tank(use):
    ship = barge(spaces=[tank("T", [0, 9], [-6, 6], [0, 5]) | {"use": use}], **CHEMICAL)
    assert standard(ship, DamageRule(rule="ibc")).permeability(ship.vessel.spaces[0]) == 0.95


@pytest.mark.parametrize(("begins", "apart"), [(10.01, False), (10.0101, True)])
@pytest.mark.parametrize("names", ["CAB", "CA"])
def test_the_machinery_space_is_one(begins, apart, names):
    spaces = [room("C", [begins, 14]), room("A", [2, 10], subtract_spaces=["B"]), room("B", [3, 4])]
    damage = {"machinery_spaces": list(names), "chemical_type": 3}
    assert ("lie apart" in said(spaces=[own | {"use": "machinery"} for own in spaces], damage=damage)) == apart


@pytest.mark.parametrize(("machinery", "aft_only"), [("never", True), ("with_neighbours", False)])
def test_restating_the_rule_keeps_its_exception_aft(machinery, aft_only):
    given = DamageRule(rule="ibc", location="anywhere", machinery=machinery)
    assert standard(barge(damage={"chemical_type": 3}, **CHEMICAL), given).placement.aft_only == aft_only


@pytest.mark.parametrize(("kg", "eased"), [(4.98995, True), (4.99005, False)])
def test_her_own_initial_condition_must_have_the_prescribed_kg(kg, eased):
    """Her lightship and a homogeneous cargo both have their centre at half her depth."""
    cargo = {"name": "Ore", "mass": 2000, "lcg": 30, "vcg": (2880 * kg - 880 * 5) / 2000}
    keys = {
        "spaces": [room("Hold", [0, 60], use="dry_cargo")],
        "lightship": {"mass": 880, "lcg": 30, "vcg": 5},
        "conditions": [{"name": "Ore", "items": [cargo]}],
        "damage": {"load_line_condition": "Ore"},
    }
    assert ("0.01 m below" in said("load_lines", damage_rules=[{"rule": "load_lines"}], **keys)) == eased


@pytest.mark.parametrize(
    ("kind", "settings", "taken"),
    [
        ("chemical_tanker", {"equalising_time": 1}, False),
        ("chemical_tanker", {"equalising_time": 1, "sides": "worse"}, True),
        ("chemical_tanker", {}, True),
        ("other", {"equalising_time": 1}, True),
        ("passenger", None, False),
    ],
)
def test_an_equalising_time_alone_does_not_hold_a_tanker_to_the_index(kind, settings, taken):
    assert scope.takes_index(barge(type=kind, subdivision=settings).vessel) == taken


@pytest.mark.parametrize(("length", "kind", "asked"), [(150, None, False), (150.5, None, True), (160, "B", False)])
def test_a_long_tanker_must_give_her_freeboard_type(length, kind, asked):
    vessel = barge(length, type="gas_carrier", freeboard_type=kind).vessel
    assert ("freeboard_type" in {own.id for own in scope.unchecked_instruments(vessel, vessel.conditions[0])}) == asked


@pytest.mark.parametrize(
    ("keys", "needed"),
    [
        ({"type": "container", "freeboard_type": "A"}, True),
        ({"conditions": [{"name": "C", "tanks": {"On deck": 50}}]}, True),
        ({"conditions": [{"name": "C", "tanks": {"Below": 50, "Water": 50}}]}, False),
    ],
)
def test_any_cargo_on_deck_brings_in_the_index(keys, needed):
    spaces = [
        tank("Below", [0, 9], [-6, 6], [0, 5], "cargo"),
        tank("On deck", [0, 9], [-6, 6], [10, 12], "cargo") | {"cut_to_hull": False},
        tank("Water", [9, 12], [-6, 6], [10, 12], "fresh_water") | {"cut_to_hull": False},
    ]
    ship = barge(160, **{"type": "bulk_carrier", "freeboard_type": "B-60", "spaces": spaces} | keys)
    assert scope.needs_index(ship.vessel) == needed
