"""Which deterministic damage rule applies, how large its damage is, and where it may lie."""

import pytest

from calc_engine.model import Space
from calc_engine.model.damage import DamageRule
from calc_engine.rules.damage import igc, instruments
from tests.support.ships import barge, box, tank
from tests.support.stand_ins import exactly

ANY, ALONE = ("anywhere", "with_neighbours"), ("anywhere", "alone")
ONE, ONE_BUT_MACHINERY = ("one_compartment", "with_neighbours"), ("one_compartment", "never")


def standard(rule, given=None, **keys):
    return instruments.standard(barge(**keys), DamageRule(rule=rule, **(given or {})))


def sizes(extent):
    return tuple(size for size in (extent.length, extent.breadth, extent.height) if size is not None)


@pytest.mark.parametrize(
    ("rule", "keys", "length", "where"),
    [
        ("marpol", {}, 225.5, ANY),
        ("marpol", {}, 225, ALONE),
        ("marpol", {}, 150.5, ALONE),
        ("marpol", {}, 150, ONE_BUT_MACHINERY),
        ("ibc", {}, 50, ANY),
        ("ibc", {"damage": {"chemical_type": 2}}, 150.5, ANY),
        ("ibc", {"damage": {"chemical_type": 2}}, 150, ALONE),
        ("ibc", {"damage": {"chemical_type": 3}}, 225.5, ANY),
        ("ibc", {"damage": {"chemical_type": 3}}, 225, ALONE),
        ("ibc", {"damage": {"chemical_type": 3}}, 125, ALONE),
        ("ibc", {"damage": {"chemical_type": 3}}, 124.5, ("anywhere", "never")),
        ("igc", {}, 50, ANY),
        ("igc", {"damage": {"gas_type": "2G"}}, 150.5, ANY),
        ("igc", {"damage": {"gas_type": "2G"}}, 150, ALONE),
        ("igc", {"damage": {"gas_type": "2PG"}}, 50, ONE),
        ("igc", {"damage": {"gas_type": "3G"}}, 80, ONE),
        ("igc", {"damage": {"gas_type": "3G"}}, 79.5, ONE_BUT_MACHINERY),
        ("load_lines", {"freeboard_type": "A"}, 151, ONE),
        ("load_lines", {"freeboard_type": "B-60"}, 150.5, ONE),
        ("load_lines", {"freeboard_type": "B-60"}, 150, ONE_BUT_MACHINERY),
        ("load_lines", {"freeboard_type": "B-100"}, 150.5, ("two_compartments", "alone")),
        ("load_lines", {"freeboard_type": "B-100"}, 150, ("two_compartments", "never")),
    ],
)
def test_where_the_damage_may_lie(rule, keys, length, where):
    spaces = [{"name": "Engine", "use": "machinery", "boxes": [box([0, 10], [-6, 6], [0, 10])]}]
    found = standard(rule, length=length, spaces=spaces, **keys).placement
    assert (found.location, found.machinery) == where


@pytest.mark.parametrize(
    ("rule", "length", "breadth", "side", "forward", "elsewhere"),
    [
        ("marpol", 27, 12, (3, 2.4), (3, 2, 0.8), (3, 2, 0.8)),
        ("marpol", 343, 96, (14.5, 11.5), (14.5, 10, 6), (5, 5, 6)),
        ("ibc", 343, 96, (14.5, 11.5), (14.5, 10, 6), (5, 5, 6)),
        ("igc", 216, 24, (12, 4.8), (12, 4, 1.6), (12, 4, 1.6)),
        ("igc", 343, 96, (14.5, 11.5), (14.5, 10, 2), (14.5, 5, 2)),
    ],
)
def test_the_extent_of_damage_to_a_tanker(rule, length, breadth, side, forward, elsewhere):
    found = standard(rule, length=length + 2, load_line_length=length, breadth=breadth)
    assert [sizes(extent) for extent in found.extents[:3]] == [*map(exactly, (side, forward, elsewhere))]
    assert (found.extents[1].aft, found.bulkhead_spacing) == exactly((0.7 * length + 2, side[0]))


@pytest.mark.parametrize(
    ("deadweight", "breadth", "raking"),
    [
        (19_999, 30, None),
        (20_000, 30, (80, 10, 2)),
        (74_999, 30, (80, 10, 2)),
        (75_000, 96, (120, 32, 6)),
    ],
)
def test_raking(deadweight, breadth, raking):
    extents = standard("marpol", length=200, breadth=breadth, deadweight=deadweight).extents
    found = [(*sizes(extent), extent.aft) for extent in extents if extent.kind == "raking"]
    assert found == ([exactly((*raking, 200 - raking[0]))] if raking else [])


def test_the_shallow_damage_of_a_gas_carrier_runs_along_her_cargo_area():
    tanks = [tank(f"Tank {x}", [x, x + 10], [-5, 5], [1, 9], "cargo") for x in (15, 35)]
    spaces = [*tanks, tank("Peak", [55, 60], [-6, 6], [0, 10])]
    shallow = standard("igc", damage={"gas_type": "2PG"}, spaces=spaces, keel_laid="2000").extents[-1]
    assert (shallow.breadth, shallow.aft, shallow.forward) == exactly((0.76, 15, 45))


def test_load_lines_damage_runs_between_bulkheads_unless_the_designer_chooses():
    assert sizes(standard("load_lines", length=216).extents[0]) == exactly((2.4,))
    assert standard("load_lines", {"location": "anywhere"}, length=216).extents[0].length == exactly(12)
    assert "taken as" in standard("load_lines").placement.reason


@pytest.mark.parametrize(
    ("rule", "step", "stores"), [("marpol", 3.05, 0.6), ("ibc", 3, 0.6), ("igc", 3, 0.6), ("load_lines", 3, 0.95)]
)
def test_steps_and_permeabilities(rule, step, stores):
    found, uses = standard(rule), ("stores", "machinery", "accommodation", "void", "tank")
    spaces = [Space.model_validate({"name": use, "use": use, "boxes": [box([0, 1], [0, 1], [0, 1])]}) for use in uses]
    assert [found.permeability(space) for space in spaces] == [stores, 0.85, 0.95, 0.95, 0.95]
    assert found.longest_step == step


@pytest.mark.parametrize(
    ("feet", "location", "share", "words"),
    [
        (300.5, "anywhere", 0.15, "over 300"),
        (300, "two_compartments", 0, "from 100"),
        (100, "two_compartments", 0, "from 100"),
        (99.5, "one_compartment", 0, "under 100"),
    ],
)
def test_naval_damage(feet, location, share, words):
    length = feet * 0.3048
    found = standard("naval", length=length)
    assert found.placement.location == location and words in found.placement.reason
    assert (found.extents[0].length or 0, found.bulkhead_spacing) == exactly((share * length, 3.048 + 0.03 * length))


@pytest.mark.parametrize(
    ("keys", "rules", "probabilistic"),
    [
        ({"type": "oil_tanker"}, ["marpol"], False),
        ({"type": "chemical_tanker"}, ["ibc"], False),
        ({"type": "gas_carrier"}, ["igc"], False),
        ({"type": "naval"}, ["naval"], False),
        ({"type": "oil_tanker", "freeboard_type": "A", "length": 150}, ["marpol"], False),
        ({"type": "oil_tanker", "freeboard_type": "A", "length": 150.5}, ["marpol", "load_lines"], False),
        ({"type": "bulk_carrier", "freeboard_type": "B", "length": 200}, [], True),
        ({"type": "bulk_carrier", "freeboard_type": "B-60", "length": 100}, [], True),
        ({"type": "bulk_carrier", "freeboard_type": "B-60", "length": 100.5}, ["load_lines"], False),
        ({"type": "bulk_carrier", "freeboard_type": "B-100", "length": 100.5}, ["load_lines"], False),
    ],
)
def test_which_rules_apply(keys, rules, probabilistic):
    vessel = barge(**keys).vessel
    assert [given.rule for given in instruments.given_rules(vessel)] == rules
    assert instruments.is_probabilistic(vessel) == probabilistic


def test_the_designer_may_choose_another_rule():
    keys = {"type": "oil_tanker", "damage_rules": [{"rule": "ibc"}]}
    assert [row.rule for row in instruments.applicability(barge(**keys).vessel) if row.used] == ["ibc"]
    assert standard("ibc", **keys).reason == "Chosen by the designer. She is not a chemical tanker."
    assert standard("marpol", **keys).reason == "She is an oil tanker."


def test_what_is_missing_is_asked_for_in_order():
    expected = ["Enter the spaces", "Enter the summer draught", "Enter the deadweight"]
    missing = standard("marpol").missing
    assert [text[: len(start)] for text, start in zip(missing, expected, strict=True)] == expected


@pytest.mark.parametrize(
    ("laid", "year", "small", "aft"), [("2016-06-30", 1983, 125, 5), ("2016-07-01", 2016, 80, 14.5)]
)
def test_the_keel_chooses_the_edition_of_the_igc_code(laid, year, small, aft):
    def carrier(length):
        return standard("igc", length=length, keel_laid=laid, damage={"gas_type": "3G"})

    assert [carrier(length).placement.machinery for length in (small, small - 0.5)] == ["with_neighbours", "never"]
    assert carrier(343).extents[2].length == aft
    assert carrier(small).notes[0] == f"The {year} Code is taken: her keel was laid in 2016."


@pytest.mark.parametrize(("volume", "distance"), [(500, 0.8), (3000, 0.9), (17_500, 1.5), (40_000, 2)])
def test_the_distance_d(volume, distance):
    assert igc.protective_distance(volume) == exactly(distance)


def test_the_largest_cargo_tank_sets_the_depth_of_shallow_damage():
    tanks = [tank("Large", [0, 30], [-5, 5], [0, 10], "cargo"), tank("Small", [30, 35], [-5, 5], [0, 10], "cargo")]
    assert standard("igc", spaces=tanks).extents[-1].breadth == exactly(0.9)


def test_a_2pg_ship_over_150_m_counts_as_2g():
    found = standard("igc", length=150.5, damage={"gas_type": "2PG"}).placement
    assert (found.location, found.machinery) == ANY and "counts as type 2G" in found.reason


@pytest.mark.parametrize(("rule", "marks"), [("marpol", [False, False]), ("ibc", [True, True]), ("igc", [False, True])])
def test_which_bottom_damage_is_unconfirmed(rule, marks):
    assert [extent.unconfirmed for extent in standard(rule).extents[1:3]] == marks


@pytest.mark.parametrize(
    ("length", "given", "machinery", "aft_only"),
    [(200, {}, "alone", True), (100, {}, "never", False), (200, {"machinery": "never"}, "never", False)],
)
def test_only_a_machinery_space_aft_floods_alone(length, given, machinery, aft_only):
    found = standard("marpol", given, length=length).placement
    assert (found.machinery, found.aft_only) == (machinery, aft_only)
