"""Damage is measured from the moulded shell, whatever is added to it or taken from it."""

from itertools import pairwise

import numpy as np
import pytest

from calc_engine.calculate.damage import calculate_damage
from tests.support.damage import generated, room, sets, ship_of
from tests.support.ships import box

HULL = box([0, 100], [-10, 10], [0, 10])
RULES = [("marpol", {"raking": True}), ("ibc", {}), ("igc", {"location": "one_compartment"}), ("load_lines", {})]


def reaches(height, half=5, **keys):
    """Whether a centre tank at that height and of that half-breadth is opened. B/15 is 1.333 m, and B/5 is 4 m."""
    tank = room("Tank", (40, 60), (-half, half), (height, 9))
    return any(
        "Tank" in case for case in generated(ship_of(tank, room("Rest", (0, 100), subtract_spaces=["Tank"]), **keys))
    )


def drawn(part, as_appendage, hull=HULL):
    if as_appendage:
        return {"hull": {"boxes": [hull]}, "appendages": [{"name": "Part", "boxes": [part]}]}
    return {"hull": {"boxes": [hull, part]}}


@pytest.mark.parametrize("as_appendage", [True, False])
@pytest.mark.parametrize(("bottom", "half"), [(0, 0.03), (0, 3), (0.3, 0.03), (0.3, 0.95)])
def test_a_keel_is_no_part_of_the_bottom(as_appendage, bottom, half):
    """The keel hangs under the baseline, or stands on it."""
    keys = drawn(box([0, 100], [-half, half], [bottom - 0.3, 1]), as_appendage, HULL | {"z": [bottom, 10]})
    assert reaches(bottom + 1.33, **keys) and not reaches(bottom + 1.34, **keys)


@pytest.mark.parametrize(("rise", "shell"), [(0.2, 0.3), (0.95, 0.3), (1.05, 0.0)])
def test_a_rise_of_floor_is_carried_on_to_the_centreline_unless_it_is_steep(rise, shell):
    floors = [{"start": [0, 0.3], "end": [side, 0.3 + rise], "keep": "above"} for side in (-1, 1)]
    keys = drawn(box([0, 100], [-0.05, 0.05], [0, 1]), False, HULL | {"slopes": floors})
    for height, expected in ((1.33, sets("Tank")), (1.34, set())):
        ship = ship_of(room("Tank", (40, 60), (-0.1, 0.1), (shell + height, 9)), **keys)
        assert generated(ship, side_penetration=0.1) == expected


def test_the_bottom_ends_at_half_the_draught():
    keys = {"hull": {"boxes": [HULL | {"z": [3, 10]}]}}
    assert reaches(3.33, **keys) and not reaches(3.34, **keys)


@pytest.mark.parametrize("as_appendage", [True, False])
def test_a_fender_is_no_part_of_the_side(as_appendage):
    keys = drawn(box([0, 100], [-10.5, 10.5], [3.5, 4.5]), as_appendage)
    assert reaches(2, 6.01, **keys) and not reaches(2, 6.0, **keys)


@pytest.mark.parametrize(("length", "moves"), [(7.1, False), (7.3, True)])
@pytest.mark.parametrize(("y", "z"), [([-3, 3], [0, 0.5]), ([9.5, 10], [3, 5])])
def test_a_recess_moves_the_shell_only_if_it_is_longer_than_the_damage(length, moves, y, z):
    recess = {"name": "Recess", "buoyant": False, "boxes": [box([45, 45 + length], y, z)]}
    assert reaches(1.5, 5.8, appendages=[recess]) == moves


@pytest.mark.parametrize("as_appendage", [True, False])
def test_raking_opens_the_duct_over_a_keel(as_appendage):
    spaces = [room(name, x, (-0.4, 0.4), (0, 1)) for name, x in (("A", (60, 80)), ("B", (80, 100)))]
    ship = ship_of(*spaces, **drawn(box([0, 100], [-0.45, 0.45], [-0.6, 0]), as_appendage))
    assert generated(ship, raking=True) == sets("A", "B", "A+B")


def test_a_tank_is_opened_where_it_runs_on_into_a_sponson():
    tank = {"name": "A", "boxes": [box([0, 50], [-10, 10], [0, 10]), box([0, 70], [10, 11], [2, 6])]}
    ship = ship_of(tank, room("B", (50, 100), (-10, 10)), **drawn(box([20, 70], [10, 11], [2, 6]), True))
    assert frozenset("AB") in generated(ship)


def random_ship(random):
    """The keys of a tapered, unsymmetrical ship with wing and bottom tanks near the depths of damage."""
    stern = random.uniform(-6, 0)
    slopes = [
        {
            "view": "plan",
            "start": [random.uniform(65, 85), 10 * side],
            "end": [100, side * random.uniform(2, 6)],
            "keep": keep,
        }
        for side, keep in ((1, "starboard"), (-1, "port"))
    ]
    slopes.append({"view": "profile", "start": [stern, random.uniform(1, 3)], "end": [20, 0], "keep": "above"})
    xs = [-50, random.uniform(4, 8), *np.sort(random.choice(np.arange(20.0, 85, 5), 3, replace=False)).tolist(), 150]
    spaces = []
    for n, x in enumerate(pairwise(xs)):
        if n in (0, 1, 4):
            spaces.append(room(f"Room {n}", x, z=(-9, 20), use="machinery" if n == 1 else "void"))
            continue
        y, height = (random.uniform(-6.6, -5.8), random.uniform(5.8, 6.6)), random.uniform(1.0, 1.5)
        spaces += [room(f"Centre {n}", x, y, (height, 20)), room(f"Bottom {n}", x, y, (-9, height))]
        spaces += [room(f"Port {n}", x, (y[1], 20), (-9, 20)), room(f"Starboard {n}", x, (-20, y[0]), (-9, 20))]
    return spaces, {"hull": {"boxes": [HULL | {"x": [stern, 100], "slopes": slopes}]}}


@pytest.mark.parametrize("seed", range(4))
def test_an_appendage_outside_the_moulded_hull_never_removes_a_case(seed):
    random = np.random.default_rng(seed)
    spaces, keys = random_ship(random)
    size, aft = random.uniform(0.2, 1.5), random.uniform(-5, 25)
    parts = [
        box([aft, 95], [-size, size], [-size, 1]),
        box([aft, 80], [-10 - size, -8], [3, 5]),
        box([-15, 15], [-0.3, 0.3], [0, 5]),
        box([98, 108], [-2, 2], [0, 4.5]),
    ]
    rule, given = RULES[seed % len(RULES)]
    bare = generated(ship_of(*spaces, **keys), rule, **given)
    for chosen in (parts, [parts[random.integers(len(parts))]]):
        fitted = ship_of(*spaces, appendages=[{"name": "Appendage", "boxes": chosen}], **keys)
        assert len(bare) > 10 and bare <= generated(fitted, rule, **given)


@pytest.mark.parametrize("seed", range(4))
def test_a_further_opening_never_raises_a_margin(seed):
    random = np.random.default_rng(100 + seed)
    spaces, keys = random_ship(random)
    rule = RULES[seed][0]
    keys |= {
        "draught": 3.5,
        "kg": random.uniform(5.5, 7.5),
        "damage_rules": [{"rule": rule, "location": "one_compartment", "every_condition": True}],
        "damage": {"intermediate_stages": 1, "load_line_condition": "Test"},
    }
    openings, before, lowered = [], None, 0
    for n, kind in enumerate(("unprotected", "weathertight", "unprotected", "unprotected")):
        at = [random.uniform(5, 80), (-1) ** n * random.uniform(4, 10), random.uniform(10, 12) - 1.5 * n]
        into = spaces[random.integers(len(spaces))]["name"]
        openings.append({"name": f"Opening {n}", "at": at, "kind": kind, "space": into})
        result = calculate_damage(ship_of(*spaces, openings=openings, **keys))
        after = {e.case.name: -np.inf if e.outcome.margin is None else e.outcome.margin for e in result.entries()}
        if before:
            assert all(after[name] <= margin for name, margin in before.items())
            lowered += sum(after[name] < margin for name, margin in before.items())
        before = after
    assert lowered
