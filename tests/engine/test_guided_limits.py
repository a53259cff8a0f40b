"""The damage limits between the corners of a table, against a full search at each place."""

from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest

from calc_engine.calculate.limiting_kg import limiting_kg
from calc_engine.damage.assessment import Assessor
from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.limits import damage_table
from calc_engine.limits.damage import Lessons, Place, damage_limit, survey
from calc_engine.limits.damage_loadings import LimitLoadings
from calc_engine.limits.damage_table import damage_limits
from calc_engine.processes import finish
from calc_engine.rules.damage.instruments import standard
from calc_engine.ship import build_ship
from calc_engine.statics.level_loading import LevelLoading
from tests.support.ships import barge, box, tank

PLACES = [Place(*own) for own in product((3.0, 3.6, 4.2, 4.8, 5.4), (-0.8, 0.0, 0.8))]


def awkward_ship(seed, casing=True):
    """Unsymmetrical and stepped, with flats that the waterline reaches only between the draughts that are searched."""
    random = np.random.default_rng(seed)
    depth, half = random.uniform(7.5, 9), random.uniform(5.5, 7)
    hull = [box((0, 50), (-half, half), (0, depth)), box((50, 60), (-half / 2, half / 1.6), (1, depth))]
    spaces = []
    for number, x in enumerate(pairwise([0, *random.uniform((9, 21, 33, 44), (15, 27, 39, 50)), 60])):
        low = random.choice((1.2, 3.3, 4.5))
        high, side = low + random.uniform(0.6, 2.5), random.uniform(1, half - 1) * random.choice((-1, 1))
        y = sorted((side, 9 * np.sign(side)))
        spaces.append(tank(f"Wing {number}", x, y, (0, low), random.choice(("fuel_oil", "ballast", "cargo")), 0.9))
        spaces.append({"name": f"Flat {number}", "boxes": [box(x, (-9, 9), (low, high))]})
    vents = [
        {"name": f"Vent {x} {y}", "at": [x, y, depth + random.uniform(-0.5, 1)], "kind": "unprotected"}
        for x, y in product((3, 48), (-3, 3))
    ]
    names = [space["name"] for space in spaces]
    sets = [*([name] for name in names), *(random.choice(names, 2, replace=False).tolist() for _ in range(4))]
    if casing:
        # Its loss needs so much GM that most other cases are clear.
        aft = random.uniform(12, 30)
        spaces = [space | {"subtract_spaces": ["Casing"]} for space in spaces]
        spaces.append({"name": "Casing", "boxes": [box((aft, 44), (-9, -0.67 * half), (0.5, depth))]})
        sets.append(["Casing"])
    return barge(
        breadth=2 * half,
        depth=depth,
        hull={"boxes": hull},
        lightship={"mass": 200 * half, "lcg": 28, "vcg": 4},
        spaces=spaces,
        openings=vents,
        damage_rules=[{"rule": "marpol", "generate": False}],
        damage_cases=[{"name": f"Case {number}", "spaces": own} for number, own in enumerate(sets)],
        damage={"intermediate_stages": 2},
    )


def highest(limits):
    return [limit.max_kg or limit.status for limit in limits]


@pytest.mark.parametrize("seed", (4, 5, 13))
def test_a_guided_search_finds_the_limits_of_a_full_one(seed):
    ship = awkward_ship(seed)
    full = [survey(ship, place) for place in PLACES]
    assert set.intersection(*(set(lessons.clear) for _, lessons in full)), "no case would be passed over"
    found = finish(ship, damage_limits(PLACES))
    assert highest(found) == pytest.approx(highest(limit for limit, _ in full), abs=2e-4)


def test_a_case_that_was_clear_elsewhere_still_sets_the_limit_where_it_is_not():
    ship = awkward_ship(0)
    every = Lessons(tuple(f"marpol: {case.name}" for case in ship.vessel.damage_cases))
    limit, _ = survey(ship, PLACES[7], every)
    assert limit.title.startswith("Damage: Case")
    assert limit.max_kg == pytest.approx(damage_limit(ship, 4.2, 0.0).max_kg, abs=2e-4)


def test_only_places_within_the_table_are_guided():
    strays = [Place(5.5, 0.1), Place(4.0, 0.9), Place(4.0, 0.2, 1.02)]
    first = damage_table._corners_and_middle([*PLACES, *strays, Place(4.0, 0.3)])
    assert set(first) == {Place(4.2, 0.0), *(Place(*own) for own in product((3.0, 5.4), (-0.8, 0.8)))}
    assert [damage_table._is_among(place, first) for place in (*strays, Place(4.0, 0.3))] == [False, False, False, True]


def test_no_limit_is_given_above_a_range_of_kg_in_which_she_fails():
    """With one flat flooded she passes at a loll of 15°, and lacks area with a lower G, when she is nearly upright."""
    ship = awkward_ship(3, casing=False)
    loadings = LimitLoadings(LevelLoading.at(ship, 4.2, 0.8))
    rule = standard(ship, ship.vessel.damage_rules[0])

    def verdict(kg):
        return Assessor(loadings.loading(loadings.cargoes()[0], kg), rule, ["Flat 2"]).final().verdict

    assert [verdict(kg) for kg in (4.1, 4.2, 4.48)] == ["pass", "fail", "pass"]
    assert 4.1 < damage_limit(ship, 4.2, 0.8).max_kg < 4.2


@pytest.mark.parametrize("name", ["flat_curve", "slack_hides"])
def test_a_real_loading_that_fails_is_above_the_limit(name):
    ship = build_ship(read_vessel_path(Path(__file__).parents[1] / "faults" / "limits" / f"{name}.yaml"))
    (row,) = limiting_kg(ship).conditions
    assert (row.damage_verdict, row.outside) == ("fail", [])
    assert 0 < row.kg - row.point.envelope.max_kg < 0.1
