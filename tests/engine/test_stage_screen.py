"""The screen of the intermediate stages, against the full calculation on awkward ships."""

from functools import cache

import numpy as np
import pytest

from calc_engine.damage.assessment import Assessor
from calc_engine.damage.plan import rules_in_service
from calc_engine.limits import damage
from calc_engine.limits.damage_loadings import LimitLoadings, Stowage
from calc_engine.limits.heeled_tables import HEELS
from calc_engine.limits.stage_screen import Survivor, clear_stages, stage_curves
from calc_engine.ship import build_ship
from calc_engine.statics.curve import Curve
from calc_engine.statics.level_loading import LevelLoading
from stability_site.examples import example
from tests.support.ships import barge, box

STAGES = 3


def awkward(seed):
    """Tapered, unsymmetrical and off the origin, with a skeg, a low deck aft, wide flat tanks and low openings."""
    random = np.random.default_rng(seed)
    depth, half, top, shift = random.uniform(7, 9), random.uniform(5.5, 7), random.uniform(0.8, 2), seed % 2 * 0.7
    port, starboard = shift + half, shift - half
    hull = [box((-4, 6), (starboard, port), (1, depth - 1.5)), box((6, 48), (starboard, port), (0, depth))]
    hull += [box((48, 60), (starboard / 2, port / 1.7), (1, depth)), box((-2, 6), (-0.5, 0.5), (-0.5, 1))]

    def space(name, x, y, z, content=None):
        return {"name": name, "boxes": [box(x, y, z)]} | ({"tank": {"content": content}} if content else {})

    spaces = [
        space("Aft", (-4, 2), (starboard, 1), (1, depth - 1.5)),
        space("Bottom", (8, 18), (starboard, port), (0, top), "fresh_water"),
        space("Bunker", (14, 18), (starboard, -1), (top, depth), "fuel_oil"),
        space("Cargo P", (20, 36), (shift, port - 1), (top, depth), "cargo"),
        space("Cargo S", (20, 36), (starboard + 1, shift), (top, depth), "cargo"),
        space("Wing P", (20, 40), (port - 1, port), (0, depth)),
        space("Wing S", (20, 46), (starboard, starboard + 1), (0, depth)),
        space("Slot", (6, 14), (starboard, port), (3.5, 3.7)),
        space("Fore", (52, 60), (starboard / 2, 1), (1, depth)),
    ]
    for own in spaces:
        own.get("tank", {}).update(density=random.uniform(0.8, 1.0))
    cases = {tuple(sorted(random.choice(len(spaces), random.integers(1, 4), replace=False))) for _ in range(24)}
    openings = [
        {"name": f"Vent {x} {y}", "at": [x, y, depth + random.uniform(-1.5, 1.5)], "kind": kind}
        for x, y, kind in ((0, -4, "unprotected"), (40, 5, "unprotected"), (58, -3, "weathertight"))
    ]
    return barge(
        breadth=2 * half,
        depth=depth,
        hull={"boxes": hull},
        spaces=spaces,
        openings=openings,
        lightship={"mass": 280 * half, "lcg": 27, "vcg": 4},
        damage_rules=[{"rule": "marpol", "generate": False}],
        damage_cases=[{"name": str(case), "spaces": [spaces[at]["name"] for at in case]} for case in sorted(cases)],
        damage={"intermediate_stages": STAGES},
    )


@cache
def survivors(seed):
    """At any KG up to the metacentre, so that many are near a limit or past it. Seed 0 is the example tanker."""
    random, ship = np.random.default_rng(seed), awkward(seed) if seed else build_ship(example("product_tanker"))
    level = LevelLoading.at(ship, ship.vessel.depth * random.uniform(0.42, 0.6), random.uniform(-0.5, 1))
    loadings, (plan,), found = LimitLoadings(level), rules_in_service(ship), []
    for _ in range(60 if seed else 15):
        spaces = plan.cases[random.integers(len(plan.cases))].spaces
        fills, kg = loadings.fills(spaces), level.upright.km_transverse * random.uniform(0.6, 1)
        stowage = Stowage(random.choice([0.02, 0.3, 0.6, 0.98]), fills=fills[random.integers(len(fills))])
        assessor = Assessor(loadings.running(loadings.loading(stowage, kg), spaces), plan.standard, spaces)
        if (final := assessor.final(quickly=True)).position:
            found.append((Survivor(assessor, final.position.waterplane, loadings.waterplane, 0.0), final))
    return ship, found


def test_what_the_screen_clears_passes_every_stage_with_room_to_spare():
    cleared = failed = 0
    for ship, found in map(survivors, range(8)):
        for (own, final), clear in zip(found, clear_stages(ship, [own for own, _ in found]), strict=True):
            stages = list(own.assessor.before(final))
            cleared, failed = cleared + clear, failed + any(stage.verdict == "fail" for stage in stages)
            for result in (result for stage in stages for result in stage.criteria if clear):
                assert result.status == "pass" and (result.relative_margin is None or result.relative_margin > 0.1)
    assert cleared > 30 and failed > 30


@pytest.mark.parametrize("seed", range(5))
def test_the_solved_curve_lies_within_the_doubt_of_the_tables(seed):
    ship, found = survivors(seed)
    curves, count = stage_curves(ship, [own for own, _ in found[:15]]), ship.vessel.damage.intermediate_stages
    assert np.isfinite(curves.gz).mean() > 0.5
    for row in range(len(curves.gz)):
        own, heels = found[row // count][0], np.isfinite(curves.gz[row])
        flooding = own.assessor.flooding
        system = flooding.stage_system((row % count + 1) / (count + 1), flooding.volumes_below(own.waterplane))
        positions = Curve(system).table(np.degrees(HEELS[heels]))
        gz = np.array([at.gz for at in positions]) * system.reference_displacement / flooding.loading.displacement
        assert (np.abs(gz - curves.gz[row, heels]) < curves.gz_doubt[row, heels]).all()
        for x in ship.hull.bounds[:, 0]:
            solved = [x * at.waterplane.up[0] - at.waterplane.offset for at in positions]
            tabled = x * np.sin(curves.trim[row, heels]) - curves.offset[row, heels]
            assert (np.abs(solved - tabled) < curves.height_doubt[row, heels]).all()


def test_the_damage_limit_is_the_same_without_the_screen(monkeypatch):
    ship, cleared = awkward(2), []

    def noted(*arguments):
        cleared.extend(found := clear_stages(*arguments))
        return found

    monkeypatch.setattr(damage, "clear_stages", noted)
    screened = damage.damage_limit(ship, 3.0, 0.3)
    monkeypatch.setattr(damage, "BATCH", 10_000)
    assert any(cleared) and screened.status == "found"
    assert screened == damage.damage_limit(ship, 3.0, 0.3)
