"""The attained index and the minimum GM of box barges, against prisms summed in the test."""

from functools import cache
from itertools import product

import numpy as np
import pytest

from calc_engine.calculate.limiting_kg import limiting_kg
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.calculate.subdivision_case import flooding_detail
from calc_engine.calculate.vessel import calculate_vessel, vessel_json
from calc_engine.damage.subdivision import survival
from calc_engine.damage.subdivision.index import Standing
from calc_engine.damage.subdivision.minimum_gm import Estimate, MinimumGm
from calc_engine.damage.subdivision.plan import subdivision_plan
from calc_engine.errors import NoEquilibriumError
from calc_engine.limits.subdivision import limit_by_lines
from tests.support.box_section import criterion, outline
from tests.support.ships import box
from tests.support.subdivision import BULKHEADS, DRAUGHTS, cargo_s, exact_p, holds, room, settings, subdivided

PASSENGER = {"type": "passenger", "passengers": 400, "windage": [outline((0, 100), (0, 14))]}


def vents(*places, kind="unprotected"):
    return [{"name": f"Vent {number}", "at": at, "kind": kind} for number, at in enumerate(places, 1)]


def index(*spaces, search=False, **keys):
    return calculate_subdivision(subdivided(*spaces, **keys), search=search)


def survival_of(result, *names, draught=0):
    return result.survivals[draught][[own.spaces for own in result.sets].index(names)]


def with_wings():
    wings = [room("Wing S", (37, 63), (-8, -4)), room("Wing P", (37, 63), (4, 8))]
    return [
        *wings,
        *holds((0, 12, 37)),
        room("Middle", (37, 63), (-4, 4)),
        room("Fore", (63, 88)),
        room("Peak", (88, 100)),
    ]


def test_a_box_barge_worked_independently():
    places = [(50, -8, 6.4), (50, 8, 6.4)]
    result = index(holds(use="dry_cargo"), settings(6.6), openings=vents(*places))
    partial, between = [], 0
    for draught, permeability in zip(DRAUGHTS, (0.7, 0.8, 0.95), strict=True):
        total = 0.0
        # She is the same from either end, so a group and its opposite count together.
        for first, last in ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2), (1, 3)):
            spaces = [((BULKHEADS[first], BULKHEADS[last + 1]), (-8, 8), (0, 8), permeability)]
            s = cargo_s(spaces, draught, 6.6, places)
            total += exact_p(BULKHEADS, first, last) * s * (1 if first + last == 4 else 2)
            between += 0 < s < 1
        partial.append(total)
    assert between >= 4
    assert result.calculations[0].partial_indices == pytest.approx(partial, abs=3e-4)
    assert result.attained_index == pytest.approx(0.4 * partial[0] + 0.4 * partial[1] + 0.2 * partial[2], abs=2e-4)
    assert result.required_index == pytest.approx(124 / 252)
    assert sum(result.lost_by_cause.values()) == pytest.approx(1 - result.attained_index, abs=1e-6)
    assert sum(loss.lost for loss in result.losses) == pytest.approx(1 - result.attained_index, abs=1e-6)


def test_a_heeled_ship_whose_range_ends_at_an_opening():
    result = index(with_wings(), settings(6.0), openings=vents((50, -8, 7.9), (50, 8, 7.9)))
    expected = cargo_s([((37, 63), (-8, -4), (0, 8), 0.95)], 4.0, 6.0, [(50, -8, 7.9)])
    found = survival_of(result, "Wing S")
    assert 0.3 < expected < 0.99
    assert found.s == pytest.approx(expected, abs=1e-3)
    assert "'Vent 1' goes under" in found.reason


@pytest.mark.parametrize("pointed", [False, True])
def test_splitting_a_zone_where_there_is_no_bulkhead_leaves_the_index_unchanged(pointed):
    sides = ((1, "starboard"), (-1, "port"))
    taper = [{"view": "plan", "start": [45, 8 * side], "end": [100, 3 * side], "keep": keep} for side, keep in sides]
    hull = {"boxes": [box((0, 100), (-8, 8), (0, 8)) | {"slopes": taper if pointed else []}]}
    whole, split = (
        index(with_wings(), settings(5.5, zones=[{"forward": x} for x in ends]), hull=hull)
        for ends in ((12, 37, 63, 88), (5, 12, 37, 41.3, 55, 63, 70, 88, 95))
    )
    assert len(split.cases) > 2 * len(whole.cases) and 0.3 < whole.attained_index < 0.99
    assert split.attained_index == pytest.approx(whole.attained_index, abs=1e-9)


def test_a_ship_that_is_unsymmetrical_only_in_an_opening():
    def with_pipes(*sides, **keys):
        pipes = vents(*((50, 8 * side, 5.2) for side in sides), kind="weathertight")
        return index(with_wings(), settings(5.0, **keys), openings=pipes)

    none, port, both = with_pipes(), with_pipes(1), with_pipes(1, -1)
    assert not both.port_cases and sum(case.p for case in port.port_cases) == pytest.approx(1)
    assert (survival_of(port, "Wing S").s, survival_of(port, "Wing P").cause) == (1, "opening")
    to_starboard, to_port = port.calculations[0].side_indices
    assert to_port == pytest.approx(both.attained_index) and to_port < to_starboard < none.attained_index
    assert port.attained_index == pytest.approx((to_starboard + to_port) / 2)
    assert with_pipes(1, sides="worse").attained_index == pytest.approx(to_port)


@cache
def ferry():
    ship = subdivided(with_wings(), settings(5.6, survival_craft_moment=1500), **PASSENGER)
    return ship, calculate_subdivision(ship, search=False)


def test_heeling_moments_of_a_passenger_ship():
    deepest = ferry()[1].calculations[0].conditions[0]
    assert deepest.passenger_moment == pytest.approx(0.075 * 400 * 0.45 * 16)
    assert deepest.wind_moment == pytest.approx(120 * 1000 * (9 - 2) / 9806)
    assert deepest.heeling_lever == pytest.approx(1500 / 6400)
    assert all(found.unconfirmed for found in ferry()[1].criteria)
    assert criterion(ferry()[1], "solas.side_damage").status == "fail" and ferry()[1].regulation_8


def test_the_short_cuts_give_the_s_of_the_converged_curves():
    ship, result = ferry()
    causes = set()
    for condition, found in zip(result.calculations[0].conditions, result.survivals, strict=True):
        for flooded, own in zip(result.sets, found, strict=True):
            both_ways = type(flooded)(flooded.spaces)
            assert own.s == pytest.approx(flooding_detail(ship, condition, both_ways).survival.s, abs=1e-4)
            causes.add(own.cause)
    assert len(causes) >= 4


def test_an_escape_hatch_under_water_at_an_earlier_stage():
    """Before the wings have equalised she heels, and afterwards she is upright."""
    spaces = with_wings()
    spaces[0]["connected_to"] = ["Wing P"]

    def s(kind):
        point = {"name": "Hatch", "at": [50, -8, 5.3], "kind": kind}
        result = index(spaces, settings(5.0, equalising_time=5, critical_points=[point]), **PASSENGER)
        return survival_of(result, "Wing S"), survival_of(result, "Wing S", "Wing P")

    before, after = s("escape_hatch")
    assert (before.s, after.s) == (0, 1) and before.reason.startswith("Before cross-flooding: 'Hatch' is")
    assert s("escape_route")[0].s == 1


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"spaces": holds()[1:]}, "belongs to no space"),
        ({"subdivision": {}}, "Enter the summer draught"),
        ({"subdivision": {}, "summer_draught": 4}, "Enter the light service draught"),
        ({"openings": []}, "Enter her openings"),
        ({"subdivision": settings(3.0, persons=10, survival_craft_moment=0), **PASSENGER}, "fewer than her passengers"),
        ({"type": "passenger", "passengers": 20}, "Enter the windage"),
        ({"spaces": holds(connected_to=["Hold 1"])[:2] + holds()[2:]}, "equalising time"),
    ],
)
def test_missing_data_is_never_a_pass(keys, message):
    result = index(search=True, **{"subdivision": settings(3.0)} | keys)
    assert message in " ".join(result.missing)
    assert result.verdict != "pass" and all(found.status != "pass" for found in result.criteria)
    assert not any(calculation.minimum_gm.gms for calculation in result.calculations)


def test_a_flooding_that_does_not_converge_is_lost_and_reported(monkeypatch):
    def give_up(*arguments):
        raise NoEquilibriumError("not_converged", "The search did not converge.")

    monkeypatch.setattr(survival, "quick_look", give_up)
    monkeypatch.setattr(survival.Outlined, "clearly_survives", give_up)
    result = index()
    assert result.attained_index == 0 and result.not_converged[0].survival.reason == "The search did not converge."


def at_gms(gms, **keys):
    given = {
        "deepest": {"draught": 4, "gm": gms[0]},
        "partial": {"gm": gms[1]},
        "light": {"draught": 2.5, "gm": gms[2]},
    }
    return {"spaces": with_wings(), "subdivision": given, "openings": vents((50, -7, 8), (50, 7, 8)), **keys}


@pytest.mark.parametrize("gms", [(0.3, 0.3, 0.3), (2, 3, 4)])
def test_she_complies_at_the_minimum_gm_and_not_a_little_below(gms):
    result = index(search=True, **at_gms(gms))
    least = result.calculations[0].minimum_gm.gms
    assert result.verdict == ("pass" if gms[0] == 2 else "fail")
    assert index(**at_gms(least)).verdict == "pass"
    assert index(**at_gms(np.subtract(least, 0.06))).verdict == "fail"


def test_no_gm_is_enough():
    assert index(holds((0, 100)), search=True).calculations[0].minimum_gm.status == "no_kg_passes"


def test_the_minimum_gm_lies_above_any_dip_in_the_index():
    plan = subdivision_plan(subdivided(**at_gms((1, 1, 1))))
    indices = np.ones((1, 120))
    indices[0, :10] = indices[0, 60:70] = 0
    estimate = Estimate(
        plan, plan.calculations[0].conditions, [Standing(indices, np.ones(120), np.ones(120))] * 3, True
    )
    assert estimate.candidates()[0] == pytest.approx([rungs[70] for rungs in estimate.rungs], abs=0.01)


def test_the_minimum_gm_joins_the_limiting_curves():
    tables = {"trims": [0, 1]}
    ship = subdivided(**at_gms((2, 3, 4)), tables=tables, draught=4, kg=7.0, conditions=[{"name": "Tender"}])
    result = calculate_subdivision(ship)
    lines = [calculation.minimum_gm for calculation in result.calculations]
    limits = limiting_kg(ship)
    found = {
        (point.draught, point.trim): point.km - limit.max_kg
        for point in limits.curves[0].points
        for limit in point.limits
        if limit.id == "solas.subdivision"
    }
    assert [found[draught, 0] for draught in DRAUGHTS] == pytest.approx(lines[0].gms)
    assert min(found) == (2.5, 0) and found[4.0, 1] > 0 and not limits.left_out
    assert limits.conditions[0].status == result.conditions[0].status == result.verdict == "fail"
    assert [limit_by_lines(lines, *place, 8).status for place in ((4.1, 0), (2.4, 0), (3, 0.51))] == [
        "not_evaluated"
    ] * 3


def test_a_stage_of_a_transfer_must_have_the_minimum_gm_too():
    spaces = holds()
    spaces[2]["tank"] = {"content": "ballast", "density": 1.0}
    conditions = [{"name": "At sea", "stages": [{"name": "Filling", "tanks": {"Hold 3": 5}}]}]
    given = settings(deepest={"draught": 4.2, "kg": 6.0})
    result = index(spaces, search=True, subdivision=given, kg=6.0, conditions=conditions)
    water = 26 * 16 * 0.4
    volume = 6400 + water
    gm = volume / 3200 + ((100 - 26) * 16**3 / 12 - 6400 * 6 - water * 0.2) / volume
    assert [check.status for check in result.conditions] == ["pass", "fail"]
    assert result.conditions[1].condition.gm == pytest.approx(gm, abs=1e-4)
    assert (criterion(result, "solas.index").status, result.verdict) == ("pass", "fail")


def test_where_two_trims_overlap_the_higher_gm_holds():
    lines = [
        MinimumGm([4, 3.4, 2.5], [trim] * 3, 0.5, True, "found", gms)
        for trim, gms in ((0, [1, 2, 2]), (0.8, [2, 1, 1]))
    ]
    places = ((4, 0), (4, 0.4), (3.4, 0.4), (3.4, 1), (3.85, 0))
    assert [limit_by_lines(lines, *place, 8).max_kg for place in places] == pytest.approx([7, 6, 6, 7, 6.75])


def test_calc_reports_it():
    found = vessel_json(calculate_vessel(subdivided()))["subdivision"]
    assert sum(case["p"] for case in found["cases"]) == pytest.approx(1, abs=1e-9)
    weighted = sum(case["p"] * np.dot((0.4, 0.4, 0.2), case["s"]) for case in found["cases"])
    assert found["attained_index"] == pytest.approx(weighted) and found["required_index"] == pytest.approx(124 / 252)


def test_a_dip_in_gz_between_the_heels_of_a_quick_look_is_not_missed():
    """Thin flooded tiers near the waterline take her waterplane away over a degree or two."""
    for floor, kg in product((4.05, 4.2, 4.35), (4.5, 6.0, 6.8)):
        tiers = [room("Low", (0, 100), z=(0, floor), permeability=0), room("Thin", (0, 100), z=(floor, floor + 0.5))]
        ship = subdivided(
            [*tiers, room("High", (0, 100), z=(floor + 0.5, 8), permeability=0)], settings(kg), **PASSENGER
        )
        result = calculate_subdivision(ship, search=False)
        for flooded, found in zip(result.sets, result.survivals[0], strict=True):
            converged = flooding_detail(ship, result.calculations[0].conditions[0], flooded).survival
            assert found.s == pytest.approx(converged.s, abs=1e-4)
