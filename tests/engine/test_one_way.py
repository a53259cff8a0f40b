"""A search over KG heels a symmetrical ship one way and sums her tanks once, and finds what the long way finds."""

from dataclasses import replace

import numpy as np
import pytest

from calc_engine.limits.intact import intact_limits
from calc_engine.limits.lengthwise import INTACT_HEEL, running_moment, with_running
from calc_engine.limits.slack import slack_tanks
from calc_engine.rules.intact.allowances import timber_buoyancy
from calc_engine.rules.intact.assessment import clauses
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.stability import Stability
from tests.support.ships import barge, box, tank

HULL = box([0, 60], [-6, 6], [0, 10])
WINGS = [tank(f"Wing {y}", [20, 32], y, [0, 8]) for y in ([-6, -3], [3, 6])]
EVEN = {
    "spaces": WINGS,
    "openings": [{"name": f"Vent {y}", "at": [40, y, 9], "kind": "unprotected"} for y in (-5, 5)],
    "windage": [{"name": "Side", "points": [[0, 0], [60, 0], [60, 14], [0, 14]]}],
    "criteria": ["is2008_general", "is2008_weather", "is2008_passenger", "marpol_27"],
    "passengers": 400,
    "service_speed": 12,
    "intact": {"crowding": {"areas": [{"name": "Deck", "x": [0, 30], "y": [-6, 6], "deck": 10}]}},
}
# Each differs from side to side in one thing.
UNEVEN = {
    "hull": {"hull": {"boxes": [HULL, box([20, 40], [-7, -6], [6, 10])]}},
    "opening": {"openings": [{"name": "Vent", "at": [40, 5, 7.5], "kind": "unprotected"}]},
    "tank": {
        "spaces": [
            {
                "name": "L",
                "boxes": [box([20, 40], [-5, 5], [0, 1]), box([20, 40], [3, 5], [1, 9])],
                "tank": WINGS[0]["tank"],
            }
        ]
    },
    "crowd": {"intact": {"crowding": {"areas": [{"name": "Deck", "x": [0, 30], "y": [-4, 6], "deck": 10}]}}},
    "timber": {
        "conditions": [{"name": "Test", "intact": {"timber": {"mass": 9, "boxes": [box([9, 50], [-6, 2], [10, 13])]}}}]
    },
}


def level_of(ship, draught=4.0, trim=0.0):
    return replace(
        LevelLoading.at(ship, draught, trim), extra_buoyancy=timber_buoyancy(ship, ship.vessel.conditions[0])
    )


def loaded(level, kg):
    return replace(level.with_kg(kg), tanks=slack_tanks(level.ship))


@pytest.mark.parametrize("name", [None, *UNEVEN])
def test_only_a_ship_that_is_the_same_to_port_is_heeled_one_way(name):
    loading = loaded(level_of(barge(**EVEN | UNEVEN.get(name, {}))), 4.0)
    assert len(Stability(loading, one_way=True).sides) == (2 if name else 1)
    assert len(Stability(loading).sides) == 2


def test_a_list_or_a_deck_edge_lower_on_one_side_is_uneven():
    level = level_of(barge(**EVEN))
    listed = replace(level, upright=replace(level.upright, tcb=0.001))
    assert len(Stability(loaded(listed, 4.0), one_way=True).sides) == 2
    vars(level.ship)["deck_edge"] = np.array([[30, -6, 10], [30, 6, 9.9]])
    assert len(Stability(loaded(level, 4.0), one_way=True).sides) == 2


@pytest.mark.parametrize(("seed", "name"), list(enumerate([None, None, *UNEVEN])))
def test_each_limit_is_that_of_curves_solved_afresh_to_both_sides(seed, name):
    random, ship = np.random.default_rng(seed), barge(**EVEN | UNEVEN.get(name, {}))
    level, basis = level_of(ship, random.uniform(3.5, 5), random.uniform(-1, 1)), ship.vessel.conditions[0]
    running = running_moment(ship.tanks.values(), INTACT_HEEL)

    def passes(clause, kg):
        still = loaded(level, kg)
        # A plain copy sums her tanks again.
        runs = replace(with_running(still, running, Stability(still).upright.trim_angle))
        return all(clause.evaluate(Stability(own), basis).status == "pass" for own in (still, runs))

    pairs = zip(clauses(ship, basis), intact_limits(level, basis), strict=False)
    found = [(clause, limit.max_kg) for clause, limit in pairs if limit.status == "found"]
    assert len(found) > 12
    for clause, kg in found:
        assert (passes(clause, kg - 0.0002), passes(clause, kg + 0.001)) == (True, False), clause.criterion.id
