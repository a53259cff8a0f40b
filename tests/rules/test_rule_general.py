"""IS Code A/2.2, and the sets that put other limits on the same quantities."""

import math
from dataclasses import replace

import pytest

from calc_engine.rules.intact import is2008_container as container
from calc_engine.rules.intact import is2008_fishing as fishing
from calc_engine.rules.intact import is2008_general as general
from calc_engine.rules.intact import is2008_supply as supply
from calc_engine.rules.intact.is2008_timber import timber_clauses
from tests.support.ships import barge, box
from tests.support.stand_ins import DEGREE, actuals, exactly, intact, judged, limits

A_2_2 = {"area_0_30": 0.055, "area_0_40": 0.09, "area_30_40": 0.03, "gz_30": 0.2, "angle_of_max_gz": 25, "gm": 0.15}


def general_results(*curve, **keys):
    return judged(general.general_clauses(), *intact(*curve, **keys))


def test_the_general_limits_and_quantities():
    results = general_results(gm=0.7, correction=0.2)
    assert limits(results) == A_2_2
    assert list(actuals(results).values()) == exactly([5 * DEGREE, 9.5 * DEGREE, 4.5 * DEGREE, 0.5, 35, 0.7])
    assert {(result.status, result.note) for result in results.values()} == {("pass", "")}


def test_downflooding_ends_the_curve():
    results = general_results(floods=32.5)
    expected = [5 * DEGREE, 6.0625 * DEGREE, 1.0625 * DEGREE, 0.45, 32.5]
    assert list(actuals(results).values())[:5] == exactly(expected)
    assert "still rises" in results["angle_of_max_gz"].note


@pytest.mark.parametrize(("floods", "area", "lever"), [(29.9, 0, 0), (30, 0, 0.4), (30.1, 0.0401, 0.402)])
def test_flooding_about_30_degrees(floods, area, lever):
    results = general_results(floods=floods)
    assert (results["area_30_40"].actual, results["gz_30"].actual) == exactly((area * DEGREE, lever))
    assert ("She floods" in results["area_30_40"].note) == (not area)


@pytest.mark.parametrize(("levers", "gz"), [({20: 0.4, 60: 0, 90: -1}, 0.3), ({10: 0.2, 20: 0, 25: -1, 35: 0}, -0.5)])
def test_gz_short_of_30_degrees_does_not_count(levers, gz):
    assert general_results(levers)["gz_30"].actual == exactly(gz)


@pytest.mark.parametrize(("levers", "floods", "note"), [({90: -1}, None, False), ({90: 1}, 0.5, True)])
def test_a_curve_that_ends_at_once(levers, floods, note):
    assert bool(general_results(levers, floods=floods)["angle_of_max_gz"].note) == note


@pytest.mark.parametrize(
    ("peak", "required", "area"), [(10, 0.07, 1.5), (15, 0.07, 2.25), (20, 0.065, 3), (30, 0.055, 4.5), (45, 0.055, 3)]
)
def test_a_wide_hull_needs_more_area_the_earlier_her_maximum(peak, required, area):
    results = judged(general.wide_hull_clauses(), *intact({peak: 0.3, 60: 0, 90: -1}))
    others = {name: limit for name, limit in A_2_2.items() if name != "angle_of_max_gz"}
    assert limits(results) == exactly(others | {"wide_angle_of_max_gz": 15, "wide_area_to_max_gz": required})
    assert results["wide_area_to_max_gz"].actual == exactly(area * DEGREE)


@pytest.mark.parametrize(("breadth", "wide"), [(25, True), (25 - 1e-9, True), (25 - 1e-8, False)])
def test_a_hull_is_wide_from_two_and_a_half_depths(breadth, wide):
    assert general.is_wide(barge(breadth=breadth).vessel) == wide


def test_timber():
    results = judged(timber_clauses(), *intact(gm=0.3))
    own = ("timber_area_0_40", "timber_max_gz", "timber_gm")
    assert [results[name].required for name in own] == [0.08, 0.25, 0.1]
    assert [results[name].actual for name in own] == exactly([9.5 * DEGREE, 0.5, 0.3])


def test_supply_vessels():
    edge = [[0, 6, 5], [6, 6, 4.6], [6.005, 6, 4.2], [60, 6, 9]]
    stability, condition = intact({20: 0.3, 60: 0, 90: -1}, deck_edge=edge)
    results = judged(supply.supply_clauses(stability.vessel), stability, condition)
    assert list(limits(results).values()) == exactly([0.065, 0.03, 0.2, 15, 0.15, 0.005 * 60])
    assert results["supply_stern_freeboard"].actual == exactly(0.6)


@pytest.mark.parametrize(
    ("edge", "freeboard"),
    [
        ([[0, 6, 7], [60, 6, 1]], 2.4),
        ([[-9, 6, 7], [0, 6, 7], [60, 6, 1]], 2.4),
        ([[1.2, 6, 7], [61.2, 6, 1]], 2.4),
        ([[60, 6, 1], [0, 6, 7]], 2.4),
        ([[-2, 6, 4.5], [60, 6, 9]], 0.5),
        ([[1.205, 6, 7], [60, 6, 7]], None),
    ],
)
def test_the_stern_is_a_tenth_of_the_length_and_the_edge_must_reach_it(edge, freeboard):
    stability, condition = intact(deck_edge=edge)
    result = supply.stern_freeboard_clause(stability.vessel).evaluate(stability, condition)
    assert result.actual == (freeboard and exactly(freeboard))


@pytest.mark.parametrize(("freeboard", "share"), [(1, 0.3), (1.5, 0.3), (2.25, 0.2), (3, 0.1), (4, 0.1)])
def test_water_trapped_in_pipes(freeboard, share):
    assert supply.trapped_water_share(freeboard, 100) == exactly(share)


@pytest.mark.parametrize(("settings", "gm"), [({}, 0.35), ({"fishing_gm": 0.2}, 0.2)])
def test_fishing_vessels(settings, gm):
    stability, condition = intact(intact=settings)
    results = judged(fishing.fishing_clauses(stability.vessel), stability, condition)
    assert list(limits(results).values()) == [0.055, 0.09, 0.03, 0.2, 25, gm]


@pytest.mark.parametrize(("length", "by_height"), [(44.9, True), (45, False)])
def test_a_fishing_vessel_has_less_wind_under_45_m(length, by_height):
    assert fishing.fishing_weather(barge(length=length).vessel).pressure_by_height == by_height


def small_fishing(length=20, breadth=12.5, depth=6.25, freeboard=1.25, superstructure=4, summer=3):
    settings, edge = {"superstructure_length": superstructure}, [[0, 5, 4 + freeboard], [length, 5, 9]]
    stability, condition = intact(
        length=length, breadth=breadth, depth=depth, summer_draught=summer, intact=settings, deck_edge=edge
    )
    return judged(fishing.small_fishing_clauses(), stability, condition)["fishing_simplified_gm"]


@pytest.mark.parametrize("summer", [3, 6.25])
def test_the_simplified_gm_of_a_small_fishing_vessel(summer):
    expected = 0.53 + 2 * 12.5 * (0.075 - 0.37 * 0.1 + 0.82 * 0.1**2 - 0.014 * 2 - 0.032 * 0.2)
    assert small_fishing(summer=summer).required == exactly(expected)


@pytest.mark.parametrize(
    ("key", "inside", "outside"),
    [
        ("length", 29.9, 30),
        ("freeboard", 0.25, 0.249),
        ("freeboard", 2.5, 2.51),
        ("superstructure", 11.99, 12),
        ("breadth", 1.75 * 6.25, 10.93),
        ("breadth", 2.15 * 6.25, 13.44),
    ],
)
def test_the_range_of_the_simplified_gm(key, inside, outside):
    assert small_fishing(**{key: inside}).required is not None
    assert small_fishing(**{key: outside}).status == "not_evaluated"


@pytest.mark.parametrize(("kg", "counted"), [(3, 4), (5, 5.5)])
def test_container_ships(kg, counted):
    # She is 10 m broad at half her draught.
    hull = {"boxes": [box([0, 120], [-y, y], z) for y, z in ((4, [0, 1.5]), (5, [1.5, 2.5]), (6, [2.5, 10]))]}
    stability, condition = intact(
        length=120,
        hull=hull,
        lightship={"mass": 120 * (12 + 10 + 18), "lcg": 60, "vcg": kg},
        correction=0.5,
        intact={"hatch_coamings": {"length": 40, "width": 9, "height": 1.5}},
    )
    stability.hydrostatics = replace(stability.hydrostatics, block_coefficient=0.6, waterplane_coefficient=0.8)
    depth = 10 + 1.5 * (2 * 9 - 12) / 12 * 2 * 40 / 120
    c = 4 * depth / 10**2 * math.sqrt(4 / counted) * (0.6 / 0.8) ** 2 * math.sqrt(100 / 120)
    results = judged(container.container_clauses(), stability, condition)
    assert [limit * c for limit in limits(results).values()] == exactly([0.009, 0.016, 0.006, 0.033, 0.042, 0.029])
    assert list(actuals(results).values()) == exactly([5 * DEGREE, 9.5 * DEGREE, 4.5 * DEGREE, 0.5, 0.5, 13.5 * DEGREE])


@pytest.mark.parametrize(
    ("draught", "coaming", "found"),
    [(0, 1, False), (20, 1, False), (19, 1, True), (4, 20, False), (4, 19, True)],
)
def test_a_form_factor_needs_a_depth_and_a_waterline_at_half_the_draught(draught, coaming, found):
    stability, condition = intact(intact={"hatch_coamings": {"length": 30, "width": 3, "height": coaming}})
    stability.hydrostatics = replace(stability.hydrostatics, draught=draught)
    result = judged(container.container_clauses(), stability, condition)["container_max_gz"]
    assert (result.status != "not_evaluated") == found


def test_the_simplified_gm_takes_the_breadth_on_the_deepest_waterline():
    hull = {"boxes": [box([0, 20], [-6, 6], [0, 5]), box([0, 20], [-6.25, 6.25], [5, 6])]}
    keys = {"summer_draught": 4.5, "intact": {"superstructure_length": 0}, "deck_edge": [[0, 6, 5.2], [20, 6, 6]]}
    (result,) = judged(fishing.small_fishing_clauses(), *intact(length=20, depth=6, hull=hull, **keys)).values()
    assert result.required == exactly(0.53 + 24 * (0.075 - 0.037 + 0.0082 - 0.028))


@pytest.mark.parametrize(
    ("stern", "begins", "status"),
    [(0, 1.2, "pass"), (0, 1.205, "not_evaluated"), (5, 6, "pass"), (5, 6.5, "not_evaluated"), (-5, 1, "pass")],
)
def test_the_deck_edge_must_reach_the_stern_of_a_supply_vessel(stern, begins, status):
    hull = {"boxes": [box([stern, 60 - stern], [-6, 6], [0, 10])]}
    stability, condition = intact(hull=hull, deck_edge=[[begins, 6, 10], [55, 6, 10]])
    assert supply.stern_freeboard_clause(stability.vessel).evaluate(stability, condition).status == status


@pytest.mark.parametrize(("length", "count"), [(100, 6), (100.5, 12)])
def test_over_100_m_the_supply_criteria_are_added_to_the_general_ones(length, count):
    assert len(supply.supply_clauses(barge(length).vessel)) == count
