import math
from dataclasses import replace

import numpy as np
import pytest

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.limiting_kg import Station, limiting_kg, limits_at
from calc_engine.errors import NoEquilibriumError
from calc_engine.limits.search import UNBOUNDED, Limit, envelope, find_limit
from calc_engine.model import Condition, Item
from calc_engine.rules.criterion import Criterion
from calc_engine.ship import build_ship
from calc_engine.statics.curve import PORT, Curve
from calc_engine.statics.level_loading import LevelLoading
from stability_site.examples import example, example_names
from tests.support.ships import barge

TRIAL = Criterion("trial", "", "Trial", "m", 0.0)
HEIGHTS = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
ONE_DRAUGHT = {"limit_draughts": [4], "trims": [0]}


def limit_of(margin):
    return find_limit("trial", "Trial", lambda kg: TRIAL.judge(margin(kg)), HEIGHTS)


def test_limits_of_a_wall_sided_box():
    result = limiting_kg(barge(tables=ONE_DRAUGHT))
    limits = {limit.id: limit.max_kg for limit in result.curves[0].points[0].limits}
    cos = math.cos(math.radians(30))
    assert limits["is2008.gm"] == pytest.approx(5 - 0.15, abs=1e-4)
    assert limits["is2008.area_0_30"] == pytest.approx(5 - (0.055 - 1.5 * (1 / cos + cos - 2)) / (1 - cos), abs=1e-4)
    (condition,) = result.conditions
    assert (condition.point.envelope.id, condition.status) == ("is2008.area_0_30", "pass")
    assert condition.margin == pytest.approx(limits["is2008.area_0_30"] - 4)


@pytest.mark.parametrize("name", example_names())
@pytest.mark.parametrize(("share", "trim"), [(0.88, 0.008), (1.0, -0.003)])
def test_two_millimetres_either_side_of_the_limit(name, share, trim):
    """Without her tanks, for which the limit would keep an allowance that this solid loading does not use."""
    ship = replace(build_ship(example(name)), spaces={})
    draught, trim = share * ship.vessel.summer_draught, trim * ship.vessel.length_bp
    limit = envelope(limits_at(ship, Station(draught, trim)))

    def calculated(kg):
        total = LevelLoading.at(ship, draught, trim).with_kg(kg).total
        light = ship.vessel.lightship
        mass = total.mass - light.mass
        lcg, tcg, vcg = (total.mass * np.array(total.centre) - light.mass * np.array(light.centre)) / mass
        load = Item(name="Load", mass=mass, lcg=lcg, tcg=tcg, vcg=vcg)
        return calculate_condition(ship, Condition(name="Trial", items=(load,)), ())

    below, above = calculated(limit.max_kg - 0.002), calculated(limit.max_kg + 0.002)
    assert (below.draught_mid, below.trim) == pytest.approx((draught, trim))
    assert (below.verdict, above.verdict) == ("pass", "fail")
    assert limit.id in [criterion.id for criterion in above.criteria if criterion.status == "fail"]


def test_a_curve_carried_over_to_another_kg_is_the_one_solved_afresh():
    level, angles = LevelLoading.at(build_ship(example("trawler")), 3.0, 0.8), np.linspace(-90, 90, 181)
    like = Curve(level.with_kg(2.0).floating())
    for kg in (2.01, 2.3, 4.0):
        floating = level.with_kg(kg).floating()
        carried = Curve(floating, like).towards(PORT).levers(angles)
        assert carried == pytest.approx(Curve(floating).towards(PORT).levers(angles), abs=1e-4)


def test_a_listed_ship_within_her_limit_still_shows_that_she_fails():
    (condition,) = limiting_kg(barge(tables=ONE_DRAUGHT, tcg=0.4)).conditions
    assert (condition.status, condition.verdict) == ("fail", "fail") and condition.outside


def test_a_low_kg_can_fail_too():
    limit = limit_of(lambda kg: min(kg - 1.3, 4.6 - kg))
    assert (limit.status, limit.min_kg, limit.max_kg) == (
        "found",
        pytest.approx(1.3, abs=1e-4),
        pytest.approx(4.6, abs=1e-4),
    )
    assert not limit.allows(1.0)


def test_a_window_between_two_trial_heights_is_found():
    assert np.array(limit_of(lambda kg: 0.1 - abs(kg - 3.4)).ranges) == pytest.approx(np.array([[3.3, 3.5]]), abs=1e-4)
    gap = limit_of(lambda kg: min(abs(kg - 2.4) - 0.1, 5.5 - kg))
    assert np.array(gap.ranges) == pytest.approx(np.array([[-UNBOUNDED, 2.3], [2.5, 5.5]]), abs=1e-4)


def test_the_limit_at_a_jump_is_on_the_side_that_passes():
    assert 2.7 - 1e-4 < limit_of(lambda kg: 1 if kg < 2.7 else -5).max_kg < 2.7


def test_the_reasons_for_having_no_limit_are_told_apart():
    def gives_up(kg):
        raise NoEquilibriumError("not_converged", "Gave up.")

    assert limit_of(lambda kg: -1).status == "no_kg_passes"
    assert limit_of(lambda kg: 1).status == "no_limit"
    assert find_limit("", "", gives_up, HEIGHTS).status == "not_converged"
    flooded = barge(tables=ONE_DRAUGHT, openings=[{"name": "Low", "at": [9, 6, 5], "kind": "unprotected"}])
    assert limiting_kg(flooded).curves[0].points[0].envelope.status == "no_kg_passes"
    windless = limiting_kg(barge(tables=ONE_DRAUGHT, type="general_cargo"))
    limit = windless.curves[0].points[0].envelope
    assert (limit.status, limit.max_kg, windless.conditions[0].status) == ("not_evaluated", None, "not_evaluated")
    assert "windage" in limit.reason


def test_the_envelope_is_where_all_pass():
    low, high = Limit.at_most("a", "A", 3.0), Limit.within("b", "B", [(2.0, 5.0)])
    joined = envelope([high, low])
    assert (joined.id, joined.min_kg, joined.max_kg) == ("a", 2.0, 3.0)
    assert envelope([high, Limit.at_most("a", "A", 1.0)]).status == "no_kg_passes"


def test_deck_cargo_gets_curves_of_its_own():
    hull = {"name": "Hull", "points": [[0, 0], [60, 0], [60, 10], [0, 10]]}
    stack = {"name": "Stack", "points": [[0, 10], [60, 10], [60, 30], [0, 30]]}
    conditions = [{"name": "Bare"}, {"name": "Stacked", "windage": [stack]}]
    plain, stacked = limiting_kg(barge(tables=ONE_DRAUGHT, windage=[hull], conditions=conditions)).curves
    assert (plain.conditions, stacked.conditions) == (["Bare"], ["Stacked"])
    assert stacked.points[0].envelope.id.startswith("is2008.weather")
    assert stacked.points[0].envelope.max_kg < plain.points[0].envelope.max_kg - 0.1
