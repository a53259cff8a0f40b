"""What spares the subdivision index work, against the converged curve on awkward ships."""

import numpy as np
import pytest

from calc_engine.damage.subdivision.cases import FloodedSet
from calc_engine.damage.subdivision.draughts import InitialCondition
from calc_engine.damage.subdivision.estimate import estimated_s
from calc_engine.damage.subdivision.plan import damages_between, subdivision_plan
from calc_engine.damage.subdivision.survival import Assessor, survivals
from calc_engine.statics.level_loading import LevelLoading
from tests.support.ships import box
from tests.support.subdivision import holds, room, settings, subdivided


def awkward(seed, **keys):
    """Tapered and unsymmetrical, with a low deck, thin tiers at the waterline and openings near it."""
    random = np.random.default_rng(seed)
    depth, wing, floor = random.uniform((5, 2, 3.7), (8, 7, 4.4)).tolist()
    hull = {"boxes": [box((0, 100), (-8, 8), (0, depth)), box((40, 70), (-7, 5), (depth, depth + 2))]}
    hull["boxes"][0]["slopes"] = [{"view": "plan", "start": [70, 8], "end": [100, 4], "keep": "starboard"}]
    spaces = [
        room(f"{name} {x}", (x, x + 20), y, z)
        for x in range(0, 100, 20)
        for name, y, z in (
            ("Wing", (-8, -wing), (0, floor)),
            ("Hold", (-wing, 8), (0, floor)),
            ("Thin", (-8, 8), (floor, floor + 0.5)),
            ("Deck", (-8, 8), (floor + 0.5, depth)),
        )
    ]
    openings = [
        {"name": f"Vent {number}", "at": random.uniform((20, -7, 5.5), (80, 7, 9)).tolist(), "kind": kind}
        for number, kind in enumerate(("unprotected", "unprotected", "weathertight"))
    ]
    ship = subdivided(spaces, hull=hull, openings=openings, **keys)
    level = LevelLoading.at(ship, 4.0, random.uniform(-0.5, 0.5))
    sets = [FloodedSet(tuple(random.choice(list(ship.spaces), random.integers(1, 4), False))) for _ in range(30)]

    def assessors(gm):
        upright = level.upright
        km = upright.km_transverse
        condition = InitialCondition("deepest", 4.0, upright.trim, upright.displacement, km, km - gm, gm)
        return [Assessor(level.with_kg(km - gm), condition, flooded) for flooded in sets]

    return assessors


def converged(assessor):
    return min(stage.survival.s for stage in assessor.stages(quickly=False))


@pytest.mark.parametrize("kind", ["general_cargo", "passenger"])
@pytest.mark.parametrize("seed", range(4))
def test_floodings_worked_abreast_have_the_s_of_the_converged_curves(seed, kind):
    assessors, found = awkward(seed, type=kind), []
    for gm in (0.5, 1.2, 2.5):
        found += (s := [own.s for own in survivals(assessors(gm))])
        assert s == pytest.approx([converged(own) for own in assessors(gm)], abs=5e-4)
    assert {0, 1} < set(found)


def test_a_cargo_ship_that_clearly_survives_needs_no_position_of_rest():
    stages = [next(own.stages()) for own in awkward(0)(2.5)]
    assert any(stage.survival.s == 1 and stage.rest is None for stage in stages)


@pytest.mark.parametrize("kind", ["general_cargo", "passenger"])
def test_the_estimate_is_near_the_s_that_each_gm_gives(kind):
    assessors, gms = awkward(1, type=kind), np.array([0.5, 1.2, 2.5])
    estimated = estimated_s(assessors(1.2), 1.2 - gms, [None] * 30)
    errors = np.abs(estimated.T - [[converged(own) for own in assessors(gm)] for gm in gms])
    assert np.percentile(errors, 90) < 0.03


def test_the_zones_and_cases_do_not_read_the_conditions():
    ship = subdivided(holds(), settings(), type="passenger", passengers=400, conditions=[{"name": "At sea"}])
    watched, read = ship.watched()
    assert damages_between(watched, 4.0, 2.5).cases == subdivision_plan(ship).cases
    assert read and not any(key.startswith("conditions") for key in read)
