"""Each figure and exception of the deterministic damage rules, on both sides of its boundary."""

import pytest

from calc_engine.calculate.damage import calculate_damage
from calc_engine.calculate.damage_listing import damage_listing
from calc_engine.damage.plan import damage_plan
from calc_engine.rules.damage.instruments import criteria
from tests.support.damage import generated, holds, room, rule_of, sets, ship_of
from tests.support.faults import fault_ship
from tests.support.ships import barge, box

CARGO = {"content": "cargo", "density": 0.8}


def outcomes(result):
    return {entry.case.name: entry.outcome for entry in result.entries()}


def test_an_engine_room_amidships_is_flooded_and_she_sinks():
    result = calculate_damage(fault_ship("midship_engine_room"))
    assert (result.verdict, outcomes(result)["Engine room + T4"].status) == ("fail", "sinks")
    assert any("does not lie aft" in warning for warning in result.plan.warnings)


def test_a_gas_carriers_hold_floods_with_both_its_wing_tanks():
    result = calculate_damage(fault_ship("wing_bulkhead"))
    failed = {name for name, outcome in outcomes(result).items() if outcome.verdict == "fail"}
    assert failed == {"Hold 4 + Wing 4a P + Wing 4b P", "Hold 4 + Wing 4a S + Wing 4b S"}
    assert all(sum("Hold" in name for name in case.spaces) <= 1 for case in result.plan.rules[0].cases)


def test_a_bar_keel_does_not_shield_the_cargo_tank():
    result = calculate_damage(fault_ship("bar_keel"))
    assert (result.verdict, len(result.entries())) == ("fail", 40)


def test_shallow_damage_stays_between_main_bulkheads():
    result = calculate_damage(fault_ship("shallow_damage"))
    assert result.verdict == "pass" and all(len(case.spaces) == 1 for case in result.plan.rules[0].cases)


def test_she_must_survive_before_slow_equalising():
    ship, read = fault_ship("slow_equalising").watched()
    result = calculate_damage(ship)
    assert (result.verdict, outcomes(result)["Wing S"].heel) == ("fail", pytest.approx(29.74, abs=0.005))
    assert "subdivision" in read


@pytest.mark.parametrize(
    ("choice", "verdict", "heel"), [(None, "fail", 19.0), ("stays_aboard", "fail", 19.0), ("runs_out", "pass", -2.0)]
)
def test_load_lines_with_and_without_the_cargo_running_out(choice, verdict, heel):
    ship = fault_ship("load_lines_outflow", damage={"load_line_outflow": choice} if choice else {})
    result, (listed,) = calculate_damage(ship), damage_listing(ship, [0]).by_condition.values()
    case, stays = next(case for case in listed if case.name == "COT 1S"), choice != "runs_out"
    assert (result.verdict, outcomes(result)["COT 1S"].heel) == (verdict, pytest.approx(heel, abs=0.05))
    assert case.heel == pytest.approx(heel, abs=0.05)
    assert (case.liquid_stays, case.criteria[0].unconfirmed, case.lost_liquid == 0) == (stays,) * 3
    assert not next(case for case in listed if case.name == "Void").liquid_stays


@pytest.mark.parametrize(("choice", "stays"), [("worse_of_both", False), ("stays_aboard", True)])
def test_outflow_counts_where_it_is_the_worse(choice, stays):
    """A heavy cargo runs out of a tank that stands clear of the water, so that nothing flows in."""
    high = [
        room(name, (40, 60), y, (7, 10), tank=CARGO | {"density": 2}) for name, y in (("P", (5, 10)), ("S", (-10, -5)))
    ]
    ship = ship_of(
        *high,
        conditions=[{"name": "Mine", "tanks": {"P": 100, "S": 100}}, {"name": "Other", "tanks": {"P": 100, "S": 100}}],
        damage_rules=[{"rule": "load_lines", "generate": False}],
        damage_cases=[{"name": "One", "spaces": ["S"]}],
        damage={"load_line_condition": "Mine", "load_line_outflow": choice, "intermediate_stages": 0},
    )
    listing = damage_listing(ship, [0])
    (initial,), (other,) = listing.by_condition.values()
    assert (initial.liquid_stays, initial.lost_liquid) == (stays, pytest.approx(0 if stays else 600))
    assert other.lost_liquid == pytest.approx(600)
    assert any("only the listed cases" in warning for warning in listing.summary.plan.warnings)


def test_listed_cases_alone_give_no_pass_that_the_generated_ones_deny():
    ship = fault_ship("slow_equalising", damage_cases=[{"name": "Bow", "spaces": ["Peak"]}])
    listing = damage_listing(ship, [0])
    assert [(case.name, case.verdict) for case in listing.by_condition["Loaded"]] == [("Bow", "pass")]
    assert (listing.summary.verdict, calculate_damage(ship).verdict) == ("not_evaluated", "fail")
    failing = fault_ship("slow_equalising", damage_cases=[{"name": "Wing", "spaces": ["Wing S"]}])
    assert damage_listing(failing, [0]).summary.verdict == "fail"


SMALL_TYPE_3 = {"damage": {"chemical_type": 3, "gas_type": "3G"}, "keel_laid": "2000"}


@pytest.mark.parametrize("rule", ["ibc", "igc"])
@pytest.mark.parametrize(("end", "floods"), [(33.3, False), (33.4, True)])
@pytest.mark.parametrize("stern", [0, -40])
def test_only_a_machinery_space_in_the_after_third_is_excused(rule, end, floods, stern):
    spaces = holds(*(stern + x for x in (0, 10, end, 100)), machinery="B")
    ship = ship_of(*spaces, hull={"boxes": [box([stern, stern + 100], [-10, 10], [0, 10])]}, **SMALL_TYPE_3)
    assert (frozenset("B") in generated(ship, rule)) == floods


def test_a_machinery_space_with_cargo_abaft_it_is_not_aft():
    spaces = [room("A", (0, 15), tank=CARGO), room("B", (15, 30), use="machinery"), room("C", (30, 100))]
    assert frozenset("B") in generated(ship_of(*spaces, **SMALL_TYPE_3), "ibc")


@pytest.mark.parametrize(("end", "expected"), [(30, sets("B", "C")), (9, sets("A", "B", "C"))])
def test_a_second_machinery_space_forward_shares_no_exception(end, expected):
    ship = ship_of(*holds(0, end, 90, 100), keel_laid="2000", damage={"gas_type": "3G", "machinery_spaces": ["A", "C"]})
    assert generated(ship, "igc") == expected


@pytest.mark.parametrize(("rule", "keys"), [("marpol", {}), ("load_lines", {}), ("ibc", {"machinery": "never"})])
def test_marpol_load_lines_and_the_designer_excuse_it_wherever_it_lies(rule, keys):
    ship = ship_of(*holds(0, 40, 60, 100, machinery="B"), freeboard_type="B-60")
    assert generated(ship, rule, **keys) == sets("A", "C")


@pytest.mark.parametrize("freeboard", ["A", "B-60", "B-100"])
def test_a_stepped_bulkhead_floods_the_machinery_space_with_its_neighbour(freeboard):
    engine = {
        "name": "B",
        "use": "machinery",
        "boxes": [box([10, 30], [-10, 10], [0, 10]), box([30, 34], [-10, 10], [0, 3])],
    }
    spaces = room("A", (0, 10)), engine, room("C", (30, 160), subtract_spaces=["B"])
    cases = generated(ship_of(*spaces, length=160, freeboard_type=freeboard), "load_lines")
    assert cases == sets("A", "B", "C", "B+C")


@pytest.mark.parametrize(
    ("use", "end", "floods"), [("void", 14.9, False), ("void", 15.1, True), ("machinery", 14.9, True)]
)
def test_only_the_after_peak_may_be_stepped(use, end, floods):
    peak = {"name": "A", "use": use, "boxes": [box([0, 9], [-10, 10], [0, 10]), box([9, end], [-10, 10], [0, 5])]}
    ship = ship_of(peak, room("B", (9, 100), subtract_spaces=["A"]), damage={"gas_type": "2PG"})
    assert (frozenset("AB") in generated(ship, "igc")) == floods


@pytest.mark.parametrize(("rule", "longest"), [("marpol", 3.05), ("ibc", 3.0), ("igc", 3.0), ("load_lines", 3.0)])
@pytest.mark.parametrize("over", [0, 0.02])
def test_the_longest_step(rule, longest, over):
    aft = {"name": "A", "boxes": [box([0, 50], [-10, 10], [0, 10]), box([50, 50 + longest + over], [-10, 10], [5, 10])]}
    ship = ship_of(aft, room("B", (50, 100), subtract_spaces=["A"]))
    assert (frozenset("AB") in generated(ship, rule, location="one_compartment")) == bool(over)


def gas_carrier(*spaces, **keys):
    return ship_of(*spaces, damage={"gas_type": "2PG"}, **keys)


@pytest.mark.parametrize(("wing", "lost"), [(3.99, True), (4.0, False)])
def test_wing_bulkheads_are_lost_only_within_the_penetration(wing, lost):
    wings = [room(name, x, y=(10 - wing, 10)) for name, x in (("V", (0, 30)), ("W", (30, 60)), ("X", (60, 100)))]
    inner = [room(name, x, y=(-10, 10 - wing)) for name, x in (("H", (0, 60)), ("J", (60, 100)))]
    ship = gas_carrier(*wings, *inner)
    cases, both = generated(ship, "igc"), sets("V+W", "H+V+W", "W+X")
    assert cases & both == (both if lost else set())
    assert not any({"H", "J"} <= case for case in cases)
    assert not generated(ship, "marpol") & both


@pytest.mark.parametrize(
    ("use", "top", "lost"), [("void", 0.5, True), ("machinery", 5.1, True), ("machinery", 4.9, False)]
)
def test_how_much_of_a_bulkhead_must_lie_within_the_penetration(use, top, lost):
    """Each space is narrow up to `top`, and as broad as the ship above it."""
    inner = room("Inner", (0, 100), (-8, 8), (0, top))
    tanks = [room(name, x, use=use, subtract_spaces=["Inner"]) for name, x in (("V", (0, 50)), ("W", (50, 100)))]
    assert (frozenset("VW") in generated(gas_carrier(inner, *tanks), "igc")) == lost


@pytest.mark.parametrize(("height", "lost"), [(1.3, True), (1.4, False)])
def test_bottom_damage_takes_the_bulkheads_of_a_low_double_bottom(height, lost):
    bottom = [room(name, x, (-5, 5), (0, height)) for name, x in (("D", (0, 50)), ("E", (50, 100)))]
    ship = gas_carrier(*bottom, room("H", (0, 100), (-5, 5), (height, 10)))
    assert generated(ship, "igc") == sets("D", "E") | (sets("D+E", "D+H", "E+H", "D+E+H") if lost else set())


@pytest.mark.parametrize("rule", ["igc", "load_lines"])
def test_wing_tanks_flood_together_beside_a_smaller_space(rule):
    wings = [room(name, x, y=(7, 10)) for name, x in (("V", (0, 50)), ("W", (50, 100)))]
    assert frozenset("VWC") in generated(gas_carrier(*wings, room("C", (0, 100), y=(6.5, 7))), rule)


@pytest.mark.parametrize("rule", ["igc", "load_lines"])
def test_a_long_double_bottom_does_not_take_away_the_bulkheads_above_it(rule):
    """It is larger than either hold, each of which has a cargo tank standing within the penetration."""
    tanks = [room(f"T{n}", (x + 1, x + 7), (-9, 9), (3, 9), tank=CARGO) for n, x in enumerate((40, 48))]
    around = [room(f"H{n}", (x, x + 8), z=(0.5, 10), subtract_spaces=[f"T{n}"]) for n, x in enumerate((40, 48))]
    ship = gas_carrier(*tanks, *around, room("D", (0, 100), z=(0, 0.5)))
    cases = generated(ship, rule, side_length=7)
    assert frozenset(["D", "H0", "T0"]) in cases and not any({"H0", "H1"} <= case for case in cases)


@pytest.mark.parametrize(
    ("kind", "keel_laid", "length", "location", "machinery"),
    [
        ("3G", "2016-06-30", 124.9, "one_compartment", "never"),
        ("3G", "2016-06-30", 125, "one_compartment", "with_neighbours"),
        ("3G", "2016-07-01", 79.9, "one_compartment", "never"),
        ("3G", "2016-07-01", 80, "one_compartment", "with_neighbours"),
        ("3G", "2016", 80, "one_compartment", "with_neighbours"),
        ("2PG", None, 150, "one_compartment", "with_neighbours"),
        ("2PG", None, 150.1, "anywhere", "with_neighbours"),
        ("2G", None, 150.1, "anywhere", "with_neighbours"),
        (None, None, 70, "anywhere", "with_neighbours"),
    ],
)
def test_where_a_gas_carrier_is_damaged(kind, keel_laid, length, location, machinery):
    where = rule_of(ship_of(length=length, keel_laid=keel_laid, damage={"gas_type": kind}), "igc").placement
    assert (where.location, where.machinery, where.aft_only) == (location, machinery, machinery == "never")


@pytest.mark.parametrize(
    ("rule", "keys", "length", "location", "machinery", "aft_only", "unconfirmed"),
    [
        ("marpol", {}, 150, "one_compartment", "never", False, False),
        ("marpol", {}, 150.1, "anywhere", "alone", True, False),
        ("marpol", {}, 225, "anywhere", "alone", True, False),
        ("marpol", {}, 225.1, "anywhere", "with_neighbours", False, False),
        ("ibc", {"damage": {"chemical_type": 3}}, 124.9, "anywhere", "never", True, False),
        ("ibc", {"damage": {"chemical_type": 3}}, 225, "anywhere", "alone", True, False),
        ("ibc", {"damage": {"chemical_type": 3}}, 225.1, "anywhere", "with_neighbours", False, True),
        ("load_lines", {"freeboard_type": "A"}, 151, "one_compartment", "with_neighbours", False, False),
        ("load_lines", {"freeboard_type": "B-60"}, 150, "one_compartment", "never", False, True),
        ("load_lines", {"freeboard_type": "B-60"}, 150.1, "one_compartment", "with_neighbours", False, True),
        ("load_lines", {"freeboard_type": "B-100"}, 150, "two_compartments", "never", False, True),
        ("load_lines", {"freeboard_type": "B-100"}, 150.1, "two_compartments", "alone", False, True),
    ],
)
def test_where_other_ships_are_damaged(rule, keys, length, location, machinery, aft_only, unconfirmed):
    where = rule_of(ship_of(length=length, **keys), rule).placement
    assert (where.location, where.machinery) == (location, machinery)
    assert (where.aft_only, where.unconfirmed) == (aft_only, unconfirmed)


SMALL, LARGE = (27, 12), (343, 96)


@pytest.mark.parametrize(
    ("rule", "keel_laid", "size", "expected"),
    [
        *((rule, None, SMALL, [3, 2.4, None, 3, 2, 0.8, 3, 2, 0.8]) for rule in ("marpol", "ibc", "igc")),
        *((rule, None, LARGE, [14.5, 11.5, None, 14.5, 10, 6, 5, 5, 6]) for rule in ("marpol", "ibc")),
        ("igc", None, LARGE, [14.5, 11.5, None, 14.5, 10, 2, 14.5, 5, 2]),
        ("igc", "2015", LARGE, [14.5, 11.5, None, 14.5, 10, 2, 5, 5, 2]),
        ("load_lines", None, SMALL, [None, 2.4, None]),
        ("load_lines", None, LARGE, [None, 11.5, None]),
    ],
)
def test_extents_below_and_at_their_caps(rule, keel_laid, size, expected):
    extents = rule_of(barge(*size, keel_laid=keel_laid), rule).extents[:3]
    assert [x for e in extents for x in (e.length, e.breadth, e.height)] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("keel_laid", "volume", "depth"),
    [
        (None, 990, 0.8),
        (None, 1010, 0.75 + 1010 * 0.2 / 4000),
        (None, 4990, 0.75 + 4990 * 0.2 / 4000),
        (None, 5010, 0.8 + 5010 / 25_000),
        (None, 29_990, 0.8 + 29_990 / 25_000),
        (None, 30_010, 2.0),
        ("2015", 30_010, 0.76),
    ],
)
def test_the_largest_cargo_tank_sets_the_shallow_damage(keel_laid, volume, depth):
    tanks = room("Small", (20, 21), tank=CARGO), room("Large", (21, 21 + volume / 400), tank=CARGO)
    shallow = rule_of(barge(125, 40, spaces=tanks, keel_laid=keel_laid), "igc").extents[-1]
    assert (shallow.length, shallow.breadth) == pytest.approx((25 / 3, depth))
    assert (shallow.aft, shallow.forward) == pytest.approx((20, 21 + volume / 400))


def test_without_cargo_tanks_the_shallow_damage_is_the_deepest_and_lies_anywhere():
    shallow = rule_of(ship_of(), "igc").extents[-1]
    assert (shallow.breadth, shallow.aft, shallow.forward) == (2.0, None, None)


@pytest.mark.parametrize(
    ("rule", "extents", "marked"),
    [
        ("marpol", [False, False, False], []),
        ("ibc", [False, True, True], ["ibc.heel", "ibc.area"]),
        ("igc", [False, False, True, True], ["igc.area"]),
        ("load_lines", [False], []),
    ],
)
def test_what_is_marked_as_unconfirmed(rule, extents, marked):
    assert [extent.unconfirmed for extent in rule_of(ship_of(), rule).extents] == extents
    assert [criterion.id for criterion in criteria(rule) if criterion.unconfirmed] == marked


def test_the_edition_is_stated():
    for keel_laid, words in ((None, "The 2016 Code"), ("1999-03-01", "The 1983 Code")):
        assert words in damage_plan(ship_of(type="gas_carrier", keel_laid=keel_laid)).rules[0].standard.notes[0]
