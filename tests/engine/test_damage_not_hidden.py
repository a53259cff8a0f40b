"""No damage case or state is lost to how the ship happens to be drawn or named."""

import pytest

from calc_engine.calculate.damage import calculate_damage
from calc_engine.damage.plan import damage_plan, loading_of
from calc_engine.damage.subdivision.plan import subdivision_plan
from tests.support import subdivision
from tests.support.damage import HIGH_VENTS, generated, holds, room, sets, ship_of
from tests.support.ships import box

CARGO = {"content": "cargo", "density": 1.0}


def opens(y, z, hull):
    """Whether a tank is opened. B/5 is 4 m, and B/15 is 1.333 m."""
    return bool(generated(ship_of(room("Tank", (40, 60), y, z), hull={"boxes": hull})))


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("centre", [0, 0.3, -4, 10])
def test_a_fender_on_one_side_shields_nothing(side, centre):
    def across(*ys):
        return sorted(centre + side * y for y in ys)

    hull = [box([0, 100], across(-10, 10), [0, 10]), box([15, 85], across(9, 10.6), [3.8, 4.2])]
    assert opens(across(0, 6.01), (2, 9), hull) and opens(across(-6.01, 0), (2, 9), hull)
    assert not opens(across(-5.3, 5.3), (4, 9), hull)
    assert centre or not opens((-6, 6), (2, 9), hull)


@pytest.mark.parametrize(("centre", "half"), [(0, 1.1), (0, 1.9), (12, 0.1), (-12, 1.1)])
def test_a_box_keel_on_the_baseline_shields_nothing(centre, half):
    hull = [box([0, 100], [centre - 10, centre + 10], [0.4, 10]), box([5, 95], [centre - half, centre + half], [0, 1])]
    y = (centre - 4, centre + 4)
    assert opens(y, (0.4 + 1.33, 9), hull) and not opens(y, (0.4 + 1.34, 9), hull)


@pytest.mark.parametrize("fender", [(-8.5, -7), (7, 8.5), (-8.5, 8.5)])
def test_the_index_measures_barriers_from_the_moulded_side(fender):
    spaces = [room("S", (0, 100), (-20, -5)), room("Hold", (0, 100), (-5, 6)), room("P", (0, 100), (6, 20))]
    hull = {"boxes": [box([0, 100], [-8, 8], [0, 10]), box([10, 90], fender, [3.8, 4.2])]}
    plan = subdivision_plan(subdivision.subdivided(spaces, subdivision.settings(zones=[{"forward": 100}]), hull=hull))
    (zone,) = plan.zones
    assert (plan.size.breadth, zone.barriers, zone.port_barriers) == (16, [3], [2])


@pytest.mark.parametrize(
    "parts",
    [[((9.8, 10), (0, 10))], [((8.8, 10), (0, 10)), ((5, 10), (0, 4)), ((5, 10), (6, 10))]],
    ids=["thin", "hopper and topside"],
)
def test_a_gas_carriers_wing_bulkhead_is_lost_wherever_the_tank_is_passed_through(parts):
    wings = [{"name": n, "boxes": [box(x, y, z) for y, z in parts]} for n, x in (("V", (30, 50)), ("W", (50, 70)))]
    spaces = room("A", (0, 30)), room("H", (30, 70), subtract_spaces=["V", "W"]), room("B", (70, 100))
    cases = generated(ship_of(*wings, *spaces, damage={"gas_type": "2PG"}), "igc")
    assert frozenset("HVW") in cases and not any("H" in case and case & {"A", "B"} for case in cases)


def test_a_raked_main_bulkhead_in_a_tapered_hull_is_no_wing_bulkhead():
    taper = [
        {"view": "plan", "start": [60, 10 * side], "end": [100, 2 * side], "keep": keep}
        for side, keep in ((1, "starboard"), (-1, "port"))
    ]
    rake = {"view": "profile", "start": [79, 0], "end": [81, 10], "keep": "above"}
    aft = {"name": "A", "boxes": [box([0, 100], [-10, 10], [0, 10]) | {"slopes": [rake]}]}
    hull = {"boxes": [box([0, 100], [-10, 10], [0, 10]) | {"slopes": taper}]}
    ship = ship_of(aft, room("B", (0, 100), subtract_spaces=["A"]), hull=hull, damage={"gas_type": "2PG"})
    assert generated(ship, "igc") == sets("A", "B")


def voyage(*stages, level=10):
    stages = [{"name": name, "tanks": {"T": percent}} for name, percent in stages]
    return {"name": "V", "tanks": {"T": level}, "stages": stages}


def tanker(*conditions, **keys):
    spaces = room("A", (0, 45)), room("T", (45, 55), tank=CARGO), room("B", (55, 100))
    keys = {"damage_rules": [{"rule": "marpol"}], "openings": HIGH_VENTS} | keys
    return ship_of(*spaces, conditions=conditions, **keys)


NAMESAKE = {"name": "V: s", "tanks": {"T": 30}}
CHANGING = {"percent": 10, "changes_to": 20}


@pytest.mark.parametrize(
    ("conditions", "keys", "levels"),
    [
        ([voyage(("s", 20)), NAMESAKE], {}, [10, 20, 30]),
        ([NAMESAKE, voyage(("s", 20))], {}, [30, 10, 20]),
        ([voyage(("s", 20), ("s", 30))], {}, [10, 20, 30]),
        ([voyage(("tanks changed", 30), level=CHANGING)], {}, [10, 20, 30]),
        ([voyage(("s", 20)), NAMESAKE], {"damage": {"excluded_conditions": ["V: s"]}}, [10, 20]),
        (
            [voyage(("s", 20)), NAMESAKE],
            {
                "damage": {"load_line_condition": "V: s"},
                "damage_rules": [{"rule": "load_lines", "every_condition": True}],
            },
            [30, 10, 20],
        ),
    ],
)
def test_states_that_share_a_name_are_all_flooded(conditions, keys, levels):
    """She weighs 8,000 t, and her tank holds 2,000 t."""
    ship = tanker(*conditions, **keys)
    plan = damage_plan(ship)
    found = [loading_of(ship, planned)[0].displacement for planned in plan.rules[0].conditions]
    assert found == pytest.approx([8000 + 20 * level for level in levels])
    assert sum("is named 'V: " in warning for warning in plan.warnings) == 1


def test_a_stage_fails_whatever_another_condition_is_named():
    """With the tank full she floats at 5 m, and over the opening however little floods."""
    keys = {
        "openings": [{"name": "Low", "at": [50, 0, 4.8], "kind": "weathertight"}, *HIGH_VENTS],
        "damage_rules": [{"rule": "marpol", "generate": False}],
        "damage_cases": [{"name": "Tight", "spaces": ["A"]}],
        "damage": {"intermediate_stages": 0},
    }
    spaces = room("A", (0, 1)), room("T", (45, 55), tank=CARGO)
    result = calculate_damage(ship_of(*spaces, conditions=[voyage(("s", 100)), NAMESAKE], **keys))
    assert [condition.verdict for condition in result.rules[0].conditions] == ["pass", "fail", "pass"]


@pytest.mark.parametrize(
    ("bulkheads", "machinery", "taken", "warned"),
    [
        ((0, 8, 20, 79, 92, 100), "BD", "B", True),
        ((0, 8, 20, 81, 92, 100), "BD", "B", False),
        ((0, 8, 40, 60, 92, 100), "AC", "C", False),
        ((0, 8, 12, 40, 60, 100), "BD", "D", False),
    ],
    ids=["larger pump room", "smaller pump room", "steering gear", "small room aft"],
)
def test_the_machinery_space_is_the_one_aft_and_is_named(bulkheads, machinery, taken, warned):
    spaces = [space | {"use": "machinery" if space["name"] in machinery else "void"} for space in holds(*bulkheads)]
    plan = damage_plan(ship_of(*spaces, damage_rules=[{"rule": "marpol"}]))
    (rule,), words = plan.rules, f"The machinery space is taken to be {taken}."
    assert {name for case in rule.cases for name in case.spaces} == set("ABCDE") - {taken}
    assert words in rule.standard.notes and any(words in warning for warning in plan.warnings) == warned


@pytest.mark.parametrize(
    ("ends", "abaft", "floods"),
    [((6, 60), "void", True), ((20, 46), "void", True), ((20, 32), "dry_cargo", True), ((20, 32), "stores", False)],
)
def test_a_type_3_engine_room_is_excused_only_if_it_is_wholly_aft(ends, abaft, floods):
    spaces = room("Peak", (0, 5)), room("A", (5, ends[0]), use=abaft), room("B", ends, use="machinery")
    ship = ship_of(*spaces, room("C", (ends[1], 100)), damage={"chemical_type": 3})
    assert (frozenset("B") in generated(ship, "ibc")) == floods
