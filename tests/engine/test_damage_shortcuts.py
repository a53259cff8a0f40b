"""Awkward ships for which a shortcut, or something left out, could turn a failure into a pass."""

import math

import pytest
from scipy.optimize import brentq

from calc_engine.calculate.damage import calculate_damage
from calc_engine.calculate.damage_listing import damage_listing
from calc_engine.damage.plan import damage_plan, loading_of
from calc_engine.damage.symmetry import mirror_cases
from calc_engine.limits.assumptions import NOT_FLOODED, assumptions
from calc_engine.limits.damage import damage_limit
from calc_engine.statics.loading import load
from stability_site.reporting.presenters.damage import verdict_blocks
from tests.support.damage import HIGH_VENTS, assessor, by_name, room
from tests.support.ships import barge, box, tank

WINGS = [tank("Port", [20, 40], [2, 6], [0, 10]), tank("Starboard", [20, 40], [-6, -2], [0, 10])]
HOLDS = [room("A", (0, 20)), room("B", (20, 30)), room("C", (30, 40)), room("D", (40, 60))]


def listing(*names, **keys):
    cases = [{"name": name, "spaces": [name]} for name in names]
    return {"damage_cases": cases, "damage_rules": [{"rule": "marpol", "generate": False}], **keys}


def tanker(spaces, **keys):
    keys = {"type": "oil_tanker", "summer_draught": 2, "openings": HIGH_VENTS} | keys
    return barge(draught=2, spaces=spaces, **keys)


@pytest.mark.parametrize("quickly", [False, True])
def test_a_dip_of_gz_between_the_first_two_heels_ends_the_range(quickly):
    """A thin deck space is open 1 cm above the water. At her side the water enters it at 0.1°, and tops it at 1°."""
    ship = barge(spaces=[room("Slot", (0, 60), z=(4.01, 4.11), permeability=1.0)], kg=3.5, openings=HIGH_VENTS)
    extent = by_name(assessor(ship, ["Slot"]).final(quickly))["range"]
    assert extent.status == "fail" and 0.1 < extent.actual < 1


def test_the_limiting_kg_heeds_an_early_stage_of_a_case_that_ends_with_ample_margin():
    """'Small' lists her to starboard in the end, but at first she is nearly upright, and the port vent dips by 15°."""
    spaces = [room("Large", (10, 50), y=(-6, -3.5)), room("Small", (28, 32), y=(-3.5, -1.5))]
    vent = [{"name": "Vent", "at": [30, 6, 5.5], "kind": "unprotected"}]
    assert damage_limit(barge(spaces=spaces, openings=vent, **listing("Large")), 4.0, 0.0).max_kg < 4.2
    ship = barge(spaces=spaces, openings=vent, **listing("Large", "Small"))
    assert damage_limit(ship, 4.0, 0.0).status == "no_kg_passes"


@pytest.mark.parametrize(("changes_to", "mirrors"), [(12, {0: 1}), (60, {})])
def test_tanks_that_change_to_different_levels_are_not_mirror_images(changes_to, mirrors):
    """Upright, a box tank has one free-surface moment at every level. Heeled, a shallow layer has less."""
    tanks = {"Port": {"percent": 5, "changes_to": 12}, "Starboard": {"percent": 5, "changes_to": changes_to}}
    ship = barge(spaces=WINGS, conditions=[{"name": "Test", "tanks": tanks}])
    assert mirror_cases(load(ship, ship.vessel.conditions[0]), [["Port"], ["Starboard"]]) == mirrors


def test_a_notch_in_one_deck_edge_spoils_the_symmetry():
    """It is far too small to show in the hull's volume or centre."""
    hull = [box([0, 60], [-6, 6], [0, 9.9]), box([0, 60], [-6, 5.9], [9.9, 10])]
    hull += [box(x, [5.9, 6], [9.9, 10]) for x in ([0, 29.9], [30.1, 60])]
    low = [room("Port", (20, 40), y=(2, 6), z=(0, 5)), room("Starboard", (20, 40), y=(-6, -2), z=(0, 5))]
    ship = barge(spaces=low, hull={"boxes": hull})
    assert mirror_cases(load(ship, ship.vessel.conditions[0]), [["Port"], ["Starboard"]]) == {}


def test_a_breached_full_tank_lists_her_away_from_it_at_every_stage():
    """Both cases are listed from one calculation of the stages. The final heel is that of a wall-sided ship."""
    wings = [wing | {"permeability": 1.0} for wing in WINGS]
    conditions = [{"name": "Test", "tanks": {"Port": 100, "Starboard": 100}}]
    ship = barge(kg=2, spaces=wings, openings=HIGH_VENTS, conditions=conditions, **listing("Port", "Starboard"))
    port, starboard = damage_listing(ship).by_condition["Test"]
    volume, area = 2880 + 800, 720 - 80
    centre, kg = 80 * 4 / area, (2880 * 2 + 800 * 5) / volume
    bm = (60 * 12**3 / 12 - (20 * 4**3 / 12 + 80 * 4**2) - area * centre**2) / volume
    lever = 800 * 4 / volume - centre
    heel = math.degrees(math.atan(brentq(lambda t: t * (volume / area / 2 + bm - kg + bm * t**2 / 2) - lever, 0, 1)))
    assert (port.heel, starboard.heel) == pytest.approx((heel, -heel), abs=1e-4)
    final, *earlier = assessor(ship, ["Starboard"]).stages()
    for line, stage in zip(starboard.stages, [*earlier, final], strict=True):
        assert line.heel < 0
        assert (line.heel, line.margin) == pytest.approx((stage.position.heel, stage.margin), abs=2e-3)


def test_a_hull_that_is_not_all_in_spaces_gets_no_pass():
    whole, part = tanker(HOLDS), tanker(HOLDS[1:])
    assert verdict_blocks(calculate_damage(whole))[0].level == "pass"
    result = calculate_damage(part)
    assert (result.verdict, result.rules[0].conditions[0].verdict) == ("not_evaluated", "pass")
    (notice,) = verdict_blocks(result)
    assert "belongs to no space" in notice.text and "All 3 combinations" in notice.text
    assert NOT_FLOODED in assumptions(part, True) and NOT_FLOODED not in assumptions(whole, True)


@pytest.mark.parametrize(("minutes", "alone"), [(None, False), (1, False), (5, True)])
@pytest.mark.parametrize("keys", [{}, listing("Port")])
def test_slow_cross_flooding_earns_no_credit(minutes, alone, keys):
    spaces = [WINGS[0] | {"connected_to": ["Starboard"]}, WINGS[1]]
    plan = damage_plan(tanker(spaces, subdivision={"equalising_time": minutes}, **keys))
    cases = [case.spaces for case in plan.rules[0].cases]
    assert ["Port", "Starboard"] in cases and (["Port"] in cases) == alone
    assert any("at once" in warning for warning in plan.warnings) != alone


def test_a_tank_that_has_been_emptied_keeps_the_worst_surface_on_the_way():
    conditions = [{"name": "Test", "tanks": {"Port": {"percent": 100, "changes_to": 0}}}]
    ship = tanker(WINGS, conditions=conditions)
    loading, _ = loading_of(ship, damage_plan(ship).rules[0].conditions[1])
    assert (loading.displacement, loading.free_surface_moment(0.0)) == pytest.approx((1440, 20 * 4**3 / 12))
