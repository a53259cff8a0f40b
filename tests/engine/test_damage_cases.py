"""Case generation: against Roh's lecture, against damage cut as solids, and against the rules on location."""

import pytest

from calc_engine.damage.cases import case_name, damage_cases
from calc_engine.damage.coverage import gaps
from calc_engine.damage.plan import damage_plan
from calc_engine.errors import InputError
from calc_engine.rules.damage.instruments import applicability
from stability_site.examples import example
from tests.support.damage import RandomDamage, box_tanker, changed, generated, holds, room, rule_of, sets, ship_of
from tests.support.ships import box


def test_the_lectures_extents():
    side, forward, aft, raking = rule_of(box_tanker(), location="anywhere").extents
    assert (side.length, side.breadth, side.height) == (pytest.approx(7.182, abs=1e-3), 8.0, None)
    assert (forward.length, forward.breadth, forward.height) == pytest.approx((7.182, 6.7, 2.7), abs=0.034)
    assert (aft.length, aft.breadth, aft.height) == pytest.approx((5.0, 5.0, 2.7), abs=0.034)
    assert (raking.length, raking.breadth, raking.aft, forward.aft) == pytest.approx((40, 40 / 3, 60, 70))


def test_the_lectures_sixteen_cases_are_generated():
    def tanks(kinds, numbers, sides):
        return frozenset(f"{kind} {number}{side}" for kind in kinds for number in numbers for side in sides)

    places = ("1", "2", "3", "12", "23")
    lecture = {tanks(("COT", "WBT"), numbers, "S") for numbers in places}
    lecture |= {tanks(["WBT"], numbers, sides) for numbers in places for sides in ("S", "SP")}
    ship = box_tanker(damage_cases=[], damage_rules=[{"rule": "marpol", "location": "anywhere"}])
    cases = {frozenset(case.spaces): case for case in damage_plan(ship).rules[0].cases}
    # Cases 204 and 301 flood the same tanks, so the sixteen are fifteen.
    assert len(lecture) == 15 and lecture <= set(cases)
    assert cases[tanks(["WBT"], "12", "SP")].damages == ["bottom", "raking"]


def hopper_ship():
    """Sloping and stepped boundaries, with L-shaped tanks round them; no two bounding boxes tell what meets."""
    hopper = {"view": "section", "start": [-5, 1], "end": [-9, 6], "keep": "above"}
    taper = {"view": "plan", "start": [50, -9], "end": [75, -3], "keep": "port"}
    return ship_of(
        room("Aft", (0, 20)),
        {"name": "Hopper hold", "boxes": [box([20, 50], [-9, 7], [1, 10]) | {"slopes": [hopper]}]},
        {"name": "Tapered hold", "boxes": [box([50, 75], [-9, 5.5], [2, 8]) | {"slopes": [taper]}]},
        room("L starboard", (20, 47), y=(-10, 0), subtract_spaces=["Hopper hold"]),
        room("L port", (20, 53), y=(0, 10), subtract_spaces=["Hopper hold", "Tapered hold"]),
        room("Rest", (47, 75), subtract_spaces=["Hopper hold", "Tapered hold", "L port"]),
        room("Low forward", (75, 100), z=(0, 5)),
        room("High forward", (75, 100), z=(5, 10)),
        deadweight=30_000,
    )


def test_random_damage_on_hoppers_and_l_shaped_tanks_misses_no_set():
    ship = hopper_ship()
    found = RandomDamage(ship, 1).sets(rule_of(ship, location="anywhere"), 400)
    cases = generated(ship, location="anywhere")
    assert found <= cases
    assert len(found) > 20 and len(cases - found) <= 0.2 * len(cases)


def test_random_damage_on_a_curved_hull_misses_no_set():
    ship = changed(example("product_tanker"))
    found = RandomDamage(ship, 2).sets(rule_of(ship, location="anywhere"), 250)
    assert len(found) > 70
    assert found - generated(ship, location="anywhere") == set()


@pytest.mark.parametrize(("wing", "reached"), [(4.0, False), (3.99, True)])
def test_a_bulkhead_exactly_at_the_penetration_is_only_touched(wing, reached):
    inner = room("Centre", (0, 100), y=(wing - 10, 10 - wing), z=(2, 10))
    cases = generated(ship_of(inner, room("Shell", (0, 100), subtract_spaces=["Centre"])), location="anywhere")
    assert cases == (sets("Shell", "Shell+Centre") if reached else sets("Shell"))


@pytest.mark.parametrize(("spacing", "breached"), [(6.0, False), (5.99, True)])
def test_bulkheads_one_damage_length_apart_are_not_both_breached(spacing, breached):
    cases = generated(ship_of(*holds(0, 20, 20 + spacing, 100)), location="anywhere", side_length=6.0)
    assert cases - sets("A", "B", "C", "A+B", "B+C") == (sets("A+B+C") if breached else set())


def test_penetration_is_measured_at_the_summer_waterline():
    """The side flares from 5 m at the keel to 10 m at the deck, so it is 7 m off the centreline at the waterline."""
    flare = [{"view": "section", "start": [5 * side, 0], "end": [10 * side, 10], "keep": "above"} for side in (1, -1)]
    hull = {"boxes": [box([0, 100], [-10, 10], [0, 10]) | {"slopes": flare}]}
    for half, reached in ((3.05, True), (2.95, False)):
        spaces = room("Centre", (0, 100), (-half, half), (2, 10)), room("Shell", (0, 100), subtract_spaces=["Centre"])
        assert (frozenset(["Centre", "Shell"]) in generated(ship_of(*spaces, hull=hull))) == reached


def test_lesser_damage_spares_the_double_bottom_or_the_upper_deck():
    decks = [room(name, (0, 100), z=z) for name, z in (("Low", (0, 2)), ("Mid", (2, 6)), ("Top", (6, 10)))]
    assert generated(ship_of(*decks)) == sets("Low", "Mid", "Top", "Low+Mid", "Mid+Top", "Low+Mid+Top")


@pytest.mark.parametrize(
    ("length", "expected"),
    [
        (150, sets("A", "C", "D")),
        (151, sets("A", "B", "C", "D", "C+D")),
        (225, sets("A", "B", "C", "D", "C+D")),
        (226, sets("A", "B", "C", "D", "A+B", "B+C", "C+D")),
    ],
)
def test_marpol_location_by_length(length, expected):
    assert generated(ship_of(*holds(0, 15, 40, 90, length, machinery="B"), length=length)) == expected


def test_a_machinery_space_amidships_earns_no_exception():
    ship = ship_of(*holds(0, 80, 110, 200, machinery="B"), length=200, type="oil_tanker")
    assert generated(ship) == sets("A", "B", "C", "A+B", "B+C")
    assert any("does not lie aft" in warning for warning in damage_plan(ship).warnings)


def test_close_bulkheads_do_not_both_count():
    assert generated(ship_of(*holds(0, 5, 40, 44, 100))) == sets("A", "B", "C", "D", "B+C", "C+D")


@pytest.mark.parametrize(("step", "inboard", "floods"), [(3.0, 0, False), (3.1, 0, True), (8.0, 4.5, False)])
def test_a_long_step_within_the_penetration_floods_both_sides(step, inboard, floods):
    recess = box([50, 50 + step], [inboard - 10, 10 - inboard], [5, 10])
    aft = {"name": "A", "boxes": [box([0, 50], [-10, 10], [0, 10]), recess]}
    assert (frozenset("AB") in generated(ship_of(aft, room("B", (50, 100), subtract_spaces=["A"])))) == floods


def test_the_step_of_the_after_peak_is_exempt():
    peak = {"name": "A", "boxes": [box([0, 5], [-10, 10], [0, 10]), box([5, 12], [-10, 10], [0, 5])]}
    assert generated(ship_of(peak, room("B", (5, 100), subtract_spaces=["A"]))) == sets("A", "B")


@pytest.mark.parametrize(
    ("freeboard", "length", "expected"),
    [
        ("A", 160, sets("A", "B", "C", "D", "E")),
        ("B-60", 140, sets("A", "C", "D", "E")),
        ("B-100", 140, sets("A", "C", "D", "E", "C+D", "D+E")),
        ("B-100", 160, sets("A", "B", "C", "D", "E", "C+D", "D+E")),
    ],
)
def test_load_lines_compartments(freeboard, length, expected):
    ship = ship_of(*holds(0, 15, 40, 70, 100, length, machinery="B"), length=length, freeboard_type=freeboard)
    assert generated(ship, "load_lines") == expected


def test_load_lines_floods_a_hold_with_all_its_wing_tanks_but_not_the_next_hold():
    wings = [room(name, x, y=(8, 10)) for name, x in (("W1", (0, 30)), ("W2", (30, 130)), ("W3", (130, 160)))]
    inner = [room(name, x, y=(-10, 8)) for name, x in (("H1", (0, 80)), ("H2", (80, 160)))]
    cases = generated(ship_of(*wings, *inner, length=160, freeboard_type="A"), "load_lines")
    assert sets("H1+W1+W2", "H2+W2+W3") <= cases
    assert not any({"H1", "H2"} <= case for case in cases)


def test_more_spaces_than_bits_in_a_word():
    """Rooms of 1.25 m: a damage of 7.18 m opens any one to seven of them in a row."""
    names = [f"R{n}" for n in range(80)]
    ship = ship_of(*(room(name, (1.25 * n, 1.25 * (n + 1))) for n, name in enumerate(names)))
    expected = {frozenset(names[start : start + count]) for count in range(1, 8) for start in range(80)}
    assert generated(ship, location="anywhere") == expected


def test_too_many_cases_are_refused_and_give_no_verdict(monkeypatch):
    monkeypatch.setattr("calc_engine.damage.breaches.MOST_SETS", 2)
    (rule,) = damage_plan(ship_of(*holds(0, 31, 61, 100), type="oil_tanker")).rules
    assert rule.cases == [] and "join small spaces" in rule.standard.missing[0]


def test_a_long_superstructure_does_not_take_away_the_bulkheads_below_it():
    below = [room(name, x, z=(0, 5)) for name, x in (("A", (0, 30)), ("B", (30, 70)), ("C", (70, 100)))]
    ship = ship_of(*below, room("Deck", (0, 100), z=(5, 10)))
    ship = ship.with_vessel(ship.vessel.model_copy(update={"depth": 5.0}))
    assert generated(ship, "load_lines") == sets("A", "B", "C", "Deck", "A+Deck", "B+Deck", "C+Deck")


@pytest.mark.parametrize(
    ("rule", "kind", "length", "location", "machinery"),
    [
        ("ibc", "1", 90, "anywhere", "with_neighbours"),
        ("ibc", "2", 150, "anywhere", "alone"),
        ("ibc", "2", 151, "anywhere", "with_neighbours"),
        ("ibc", "3", 124, "anywhere", "never"),
        ("ibc", "3", 125, "anywhere", "alone"),
        ("ibc", "3", 226, "anywhere", "with_neighbours"),
        ("ibc", None, 90, "anywhere", "with_neighbours"),
        ("igc", "1G", 90, "anywhere", "with_neighbours"),
        ("igc", "2G", 150, "anywhere", "alone"),
        ("igc", "2G", 151, "anywhere", "with_neighbours"),
        ("igc", "2PG", 140, "one_compartment", "with_neighbours"),
        ("igc", "3G", 80, "one_compartment", "with_neighbours"),
        ("igc", "3G", 79, "one_compartment", "never"),
    ],
)
def test_location_by_ship_type(rule, kind, length, location, machinery):
    ship = ship_of(length=length, damage={"chemical_type" if rule == "ibc" else "gas_type": kind})
    where = rule_of(ship, rule).placement
    assert (where.location, where.machinery) == (location, machinery)


def test_naval_damage_reaches_the_centreline_but_not_past_it():
    port = [room(f"P{n}", (10 * n, 10 * n + 10), y=(0, 10)) for n in range(4)]
    ship = ship_of(*port, room("S", (0, 40), y=(-10, 0)), room("Rest", (40, 100)))
    cases = generated(ship, "naval")
    assert frozenset(["P0", "P1", "P2"]) in cases
    assert not any(len(case) > 3 or {"S", "P1"} <= case for case in cases)


@pytest.mark.parametrize(("tonnes", "length"), [(19_999, None), (20_000, 40), (74_999, 40), (75_000, 60)])
def test_raking_by_deadweight(tonnes, length):
    raking = [extent.length for extent in rule_of(ship_of(deadweight=tonnes)).extents if extent.kind == "raking"]
    assert raking == ([length] if length else [])


@pytest.mark.parametrize(
    ("keys", "rules"),
    [
        ({"type": "oil_tanker", "freeboard_type": "A", "length": 160}, ["marpol", "load_lines"]),
        ({"type": "oil_tanker", "freeboard_type": "A", "length": 150}, ["marpol"]),
        ({"type": "oil_tanker", "freeboard_type": "B", "length": 160}, ["marpol"]),
        ({"type": "chemical_tanker", "freeboard_type": "A", "length": 160}, ["load_lines", "ibc"]),
        ({"type": "gas_carrier"}, ["igc"]),
        ({"type": "bulk_carrier", "freeboard_type": "B-60", "length": 101}, ["load_lines"]),
        ({"type": "bulk_carrier", "freeboard_type": "B"}, []),
        ({"type": "naval"}, ["naval"]),
        ({"type": "oil_tanker", "damage_rules": [{"rule": "ICLL"}]}, ["load_lines"]),
    ],
)
def test_which_rules_apply(keys, rules):
    assert [row.rule for row in applicability(ship_of(**keys).vessel) if row.used] == rules


def test_a_rule_that_is_left_out_is_warned_of():
    warnings = damage_plan(ship_of(*holds(0, 100), type="oil_tanker", damage_rules=[{"rule": "ibc"}])).warnings
    assert any("MARPOL" in warning and "left out" in warning for warning in warnings)


def test_connected_spaces_flood_together_and_their_cases_merge():
    spaces = holds(0, 30, 60, 100)
    spaces[2]["connected_to"] = ["A"]
    assert generated(ship_of(*spaces)) == sets("A+C", "B")


def test_listed_cases_keep_their_names_and_any_case_can_be_switched_off():
    listed = [{"name": "Mine", "spaces": ["B"]}, {"name": "A", "spaces": ["A", "C"]}]
    ship = ship_of(*holds(0, 30, 60, 100), damage_cases=listed, damage={"switched_off": ["C"]})
    cases = damage_cases(ship, rule_of(ship))
    assert [(case.spaces, case.listed, case.enabled) for case in cases] == [
        (["B"], True, True),
        (["A", "C"], True, True),
        (["A"], False, True),
        (["C"], False, False),
    ]
    assert len({case.name for case in cases}) == 4


def test_names_are_readable_and_depend_only_on_the_spaces():
    assert case_name({"Tank 10", "Tank 2"}) == "Tank 2 + Tank 10"
    many = [f"Double bottom {n}" for n in range(12)]
    assert case_name(many) == case_name(many[::-1]) != case_name([*many[:-1], "Other"])
    assert case_name(many).startswith("Double bottom 0 + ") and len(case_name(many)) < 80


def test_parts_of_the_hull_in_no_space_are_found():
    ship = box_tanker()
    (gap,) = gaps(ship)
    assert (gap.volume, gap.x) == (pytest.approx(12 * 40 * 22), (0, 12))
    assert any("10,560 m³" in warning for warning in damage_plan(ship).warnings)
    assert gaps(changed(example("product_tanker"))) == []


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"damage_rules": [{"rule": "marpol"}, {"rule": "MARPOL"}]}, "listed 2 times"),
        ({"damage_rules": [{"rule": "solas"}]}, "marpol"),
        ({"damage": {"machinery_spaces": ["Engine rom"]}}, "did you mean 'Engine room'"),
        ({"damage": {"excluded_conditions": ["In port"]}}, "no condition named 'In port'"),
    ],
)
def test_bad_settings_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        box_tanker(**keys)
