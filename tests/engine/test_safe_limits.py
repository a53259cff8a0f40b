"""A real loading under the printed limit passes its own calculation, and one that is not covered is told so."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.damage import calculate_damage
from calc_engine.calculate.limiting_kg import LimitingKg, limiting_kg
from calc_engine.calculate.rounded_tables import rounded_down
from calc_engine.calculate.worked_example.by_hand import HandCalculation, permitted_kg
from calc_engine.limits.assumptions import assumptions, departures
from calc_engine.limits.damage import damage_limit
from calc_engine.limits.damage_loadings import LimitLoadings, Stowage, cargo_fractions
from calc_engine.limits.slack import slack_tanks
from calc_engine.results import from_json, to_json
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.loading import load
from calc_engine.statics.stability import Stability
from stability_site.reporting.presenters.limiting_kg import limit_blocks
from stability_site.reporting.spreadsheets import table_csv, tables_in
from tests.support.faults import fault_ship
from tests.support.limits import ONE_DRAUGHT, listed, tank
from tests.support.ships import barge, box


def with_kg(ship, kg):
    """Her lightship is moved so that her first condition is upright, with that corrected KG."""
    stability, light = Stability(load(ship, ship.vessel.conditions[0])), ship.vessel.lightship
    share = stability.displacement / light.mass
    off_centre = stability.loading.total.centre[1] - stability.hydrostatics.tcb
    moved = {"vcg": light.vcg + share * (kg - stability.kg_fluid), "tcg": light.tcg - share * off_centre}
    return ship.with_vessel(ship.vessel.model_copy(update={"lightship": light.model_copy(update=moved)}))


def own_verdicts(ship):
    damage = calculate_damage(ship)
    return {calculate_condition(ship, ship.vessel.conditions[0], ()).verdict, damage.verdict if damage else "pass"}


@cache
def fault_limits(name):
    return limiting_kg(fault_ship(name))


@pytest.mark.parametrize("name", ["under_limit_slack", "under_limit_even"])
def test_the_limit_is_where_she_really_begins_to_fail(name):
    ship, (row,) = fault_ship(name), fault_limits(name).conditions
    assert (row.status, row.outside, row.is_beyond_limit) == ("fail", [], True)
    assert own_verdicts(with_kg(ship, rounded_down(row.point.envelope.max_kg))) == {"pass"}
    assert "fail" in own_verdicts(with_kg(ship, row.point.envelope.max_kg + 0.003))


def test_uneven_cargo_is_told_in_its_row_that_it_is_not_covered():
    result = fault_limits("under_limit_uneven")
    (row,) = result.conditions
    assert row.point.envelope.allows(row.kg) and not row.is_beyond_limit
    assert (row.status, row.margin, row.verdict, row.damage_verdict) == ("fail", None, "pass", "fail")
    tables = tables_in(limit_blocks(result))
    line = table_csv(tables["conditions"]).decode().splitlines()[1]
    assert "Not covered by the limit. The cargo is not spread evenly: its tanks are from 0.0% to 97.0% full." in line
    assert "90% to 100% of the deadweight" in table_csv(tables["assumptions"]).decode()


def test_the_allowance_of_a_wall_sided_cargo_tank():
    """Half full, its moment is i·sin·(1 + tan²/2) until the surface reaches the top."""
    (allowed,) = slack_tanks(barge(spaces=[tank("Deep", (20, 40), (-2, 2), content="cargo", density=0.8)]))
    heels = np.radians([-30.0, 30.0])
    exact = 0.8 * 20 * 4**3 / 12 * np.sin(heels) * np.tan(heels) ** 2 / 2
    assert allowed.loss.at(heels)[0] == pytest.approx(exact, rel=1e-6)
    assert (allowed.contents.mass, allowed.upright_moment(0.0)) == (0, 0)


def generated_ship(seed, damage):
    """Tapered and unsymmetrical, with deep, shallow and L-shaped tanks at any level, and trimmed."""
    random = np.random.default_rng(seed)
    depth, half, top = random.uniform(7, 9), random.uniform(5.5, 7), random.uniform(1, 2)
    hull = [box((0, 48), (-half, half), (0, depth)), box((48, 60), (-half / 2, half / 1.7), (1, depth))]
    wing = tank("Wing", (8, 16), (-half, 0), (0, top), "ballast", 1.025)
    wing["boxes"].append(box((8, 16), (-half, 1.5 - half), (top, depth)))
    spaces = [
        wing,
        tank("Bottom", (8, 16), (0, half), (0, top), "fresh_water"),
        tank("Bunker", (16, 20), (-half, -1), (0, depth), density=0.95),
        tank("Cargo P", (20, 36), (0, half), (top, depth), "cargo", 0.8),
        tank("Cargo S", (20, 36), (-half, 0), (top, depth), "cargo", 0.8),
        {"name": "Peak", "boxes": [box((0, 5), (-half, half), (0, depth))]},
    ]
    fills = {
        own["name"]: float(random.choice([random.uniform(2, 97), 50, 98], p=(0.7, 0.15, 0.15))) for own in spaces[:5]
    }
    keys = {}
    if damage:
        level = random.uniform(70, 95)
        fills |= {
            "Wing": 0,
            "Cargo P": level,
            "Cargo S": level,
            "Bottom": fills["Bottom"] / 2,
            "Bunker": fills["Bunker"] / 3,
        }
        keys = listed(["Peak"], ["Bunker"], ["Bunker", "Cargo S"], ["Wing", "Bottom"])
    condition = {"name": "Real", "tanks": fills, "free_surface": str(random.choice(["actual", "actual", "inertia"]))}
    lightship = {"mass": 230 * half, "lcg": random.uniform(26, 28), "vcg": 4}
    keys |= {"hull": {"boxes": hull}, "lightship": lightship, "conditions": [condition], "spaces": spaces}
    return barge(breadth=2 * half, depth=depth, **keys)


def long_tank_ship(seed, damage):
    """Fine forward, with long slack tanks and low vents at her ends, so that her trim decides when they go under."""
    random = np.random.default_rng(seed)
    depth, half, end = random.uniform(7, 9), random.uniform(0.8, 1.5), random.uniform(44, 48)
    hull = [box((0, 48), (-6, 6), (0, depth)), box((48, 60), (-3, 3), (0, depth))]
    spaces = [
        tank("Long", (6, end), (-half, half), (1.5, depth), "ballast", 1.025, filling="fixed"),
        tank("Flat", (6, end), (-2, 2), (0, 1.5), density=0.95, filling="fixed"),
        {"name": "Aft", "boxes": [box((0, 6), (-6, 3), (0, depth))]},
        {"name": "Fore", "boxes": [box((50, 60), (-3, 1), (0, depth))]},
    ]
    keys = listed(["Aft"], ["Fore"]) if damage else {}
    height = depth + random.uniform(-1, 0)
    keys["openings"] = [{"name": f"Vent {x}", "at": [x, -3, height], "kind": "unprotected"} for x in (0, 60)]
    condition = {"name": "Real", "tanks": {name: random.uniform(30, 70) for name in ("Long", "Flat")}}
    lightship = {"mass": random.uniform(1300, 1500), "lcg": random.uniform(26.5, 27.5), "vcg": 4}
    keys |= {"hull": {"boxes": hull}, "lightship": lightship, "conditions": [condition], "spaces": spaces}
    return barge(depth=depth, **keys)


@pytest.mark.parametrize(
    ("made", "seed", "damage"),
    [
        (made, seed, damage)
        for made, counts in ((generated_ship, (12, 2)), (long_tank_ship, (4, 4)))
        for damage in (False, True)
        for seed in range(counts[damage])
    ],
)
def test_a_real_loading_at_the_printed_limit_passes(made, seed, damage):
    ship = with_kg(made(seed, damage), 4.0)
    stability = Stability(load(ship, ship.vessel.conditions[0]))
    upright, random = stability.hydrostatics, np.random.default_rng(seed)
    below, above = random.uniform(0.02, 0.15, 2)
    draughts = (upright.draught - below, upright.draught + above)
    trims = (upright.trim,) if damage else (upright.trim - above, upright.trim + below)
    tables = ship.vessel.tables.model_copy(update={"limit_draughts": draughts, "trims": trims})
    result = limiting_kg(ship.with_vessel(ship.vessel.model_copy(update={"tables": tables})))
    (row,), rows = result.conditions, result.curves[0].all_trims
    assert not row.outside
    printed = min(min(own.envelope.max_kg, upright.km_transverse - own.min_gm) for own in rows)
    for limit in (printed, row.point.envelope.max_kg):
        assert own_verdicts(with_kg(ship, rounded_down(limit))) == {"pass"}


def test_a_full_wing_tank_that_runs_out_sets_the_damage_limit():
    """It lies above the water, so she hardly notices its loss when it is empty."""
    keys = {
        "spaces": [tank("Wing", (5, 55), (-6, -3), (6, 10), filling="fixed")],
        "draught": 3,
        **listed(["Wing"], stages=0),
    }
    ship = barge(conditions=[{"name": "Full", "tanks": {"Wing": 100}}], **keys)
    limit = damage_limit(ship, 3 + 600 / 720, 0.0).max_kg
    assert calculate_damage(with_kg(ship, limit - 0.001)).verdict == "pass"
    assert calculate_damage(with_kg(ship, limit + 0.003)).verdict == "fail"


def test_the_extremes_of_what_a_damage_lets_out():
    spaces = [tank("P", (20, 30), (0, 6)), tank("S", (20, 30), (-6, 0)), tank("Cargo", (30, 40), content="cargo")]
    loadings = LimitLoadings(LevelLoading.at(barge(spaces=spaces, draught=2), 4.0))
    both = [(), (("P", 1), ("S", 1)), (("P", 1),), (("S", 1),), (("P", 0.4), ("S", 0.4))]
    assert loadings.fills(["P", "S", "Cargo"]) == both
    assert loadings.fills(["Cargo"]) == [()]
    light = LimitLoadings(LevelLoading.at(barge(spaces=spaces, draught=2), 2.5))
    assert light.fills(["P"]) == [(), (("P", 360 / 600),), (("P", 0.25),)]


def test_a_loading_for_the_limit_floats_where_it_should():
    ship = barge(spaces=[tank("Cargo", (10, 40), content="cargo"), tank("Fuel", (40, 45), (0, 6))], draught=2)
    loadings = LimitLoadings(LevelLoading.at(ship, 4.0, 1.0))
    assert [own.cargo for own in loadings.cargoes()] == pytest.approx([0.9 * 1440 / 3600, 1440 / 3600])
    assert cargo_fractions(ship, 1440 + 3700) == pytest.approx([0.925, 0.98])
    found = Stability(loadings.loading(Stowage(0.4, fills=(("Fuel", 0.5),)), 4.5))
    upright = found.hydrostatics
    assert (upright.draught, upright.trim, found.kg_fluid) == pytest.approx((4, 1, 4.5), abs=1e-3)
    assert found.loading.total.centre[1] == pytest.approx(0, abs=1e-9)


def told(tanks=None, damage=True, condition=None, **keys):
    """Each cargo tank holds 600 t, and she has no other deadweight."""
    spaces = [
        tank("Cargo P", (25, 35), (0, 6), content="cargo"),
        tank("Cargo S", (25, 35), (-6, 0), content="cargo"),
        tank("Ballast", (5, 6), content="ballast"),
        tank("Fuel", (50, 51), filling="fixed"),
        tank("Hopper", (55, 56), content="other", overflow=[[55, 6, 10]]),
    ]
    fills = {"Cargo P": 50, "Cargo S": 50} | (tanks or {})
    given = {"name": "Test", "tanks": fills} | (condition or {})
    ship = barge(**{"spaces": spaces, "conditions": [given], **listed(["Fuel"])} | keys)
    (own,) = ship.vessel.conditions
    return " ".join(departures(Stability(load(ship, own)), own, damage))


def stores(mass):
    return {"items": [{"name": "Stores", "mass": mass, "lcg": 30, "vcg": 4}]}


def duct(**keys):
    return {"connections": [{"name": "Duct", "spaces": ["Cargo P", "Cargo S"], **keys}]}


def cargo(percent, density):
    return {name: {"percent": percent, "density": density} for name in ("Cargo P", "Cargo S")}


NAVAL = {"damage_rules": [{"rule": "naval", "generate": False}]}
STACK = {"windage": [{"name": "Stack", "points": [[0, 10], [9, 10], [9, 12]]}]}


@pytest.mark.parametrize(
    ("covered", "outside", "words"),
    [
        ({"tcg": 0.0009 * 3480 / 2880}, {"tcg": 0.0011 * 3480 / 2880}, "not upright"),
        ({"tcg": -0.0009}, {"tcg": -0.002}, "not upright"),
        ({"tanks": {"Cargo P": 50.4}, "tcg": -0.0025}, {"tanks": {"Cargo P": 50.6}}, "not spread evenly"),
        ({"condition": stores(72)}, {"condition": stores(75)}, "are 50.0% full, and at this draught the limit is for"),
        ({"tanks": cargo(98.4, 1.0)}, {"tanks": cargo(98.6, 1.0)}, "the limit is for 88.7% to 98.0%"),
        ({"tanks": cargo(50, 0.9991)}, {"tanks": cargo(50, 0.9989)}, "another density"),
        ({"tanks": {"Ballast": 10}, "damage": False}, {"tanks": {"Ballast": 10}}, "ballast in 'Ballast'"),
        ({"tanks": {"Fuel": 10}}, {"tanks": {"Hopper": 10}}, "can overflow in 'Hopper'"),
        (duct(open_at_sea=False), duct(open_at_sea=True), "joined tanks: 'Cargo P', 'Cargo S'"),
        (duct() | {"tanks": cargo(100, 1.0), "damage": False}, duct(), "joined tanks"),
        (duct() | {"tanks": cargo(0, 1.0), "damage": False}, duct() | {"tanks": {"Cargo P": 0}}, "joined tanks"),
        ({"tanks": cargo(2, 1.3), "damage": False}, {"tanks": cargo(50, 1.3), "damage": False}, "denser liquid"),
        ({"condition": STACK}, {"condition": STACK, **NAVAL}, "windage"),
        ({}, {"damage_rules": [{"rule": "marpol"}]}, "belongs to no space"),
        (
            {"tanks": {"Fuel": {"percent": 100, "density": 1.0009}, **cargo(98, 1.0)}},
            {"tanks": {"Fuel": {"percent": 100, "density": 1.0011}, **cargo(98, 1.0)}},
            "'Fuel' weighs more",
        ),
    ],
)
def test_either_side_of_each_assumption(covered, outside, words):
    assert told(**covered) == ""
    assert words in told(**outside)


def test_the_coefficient_k_can_take_more_than_the_allowance():
    """The liquid lies in a narrow sump, and k takes the breadth of the whole tank."""
    sump = tank("Fuel", (20, 40), z=(3, 4), filling="fixed")
    sump["boxes"].append(box((20, 40), (-0.5, 0.5), (0, 3)))

    def by(method):
        ship = barge(spaces=[sump], conditions=[{"name": "Test", "tanks": {"Fuel": 5}, "free_surface": method}])
        (own,) = ship.vessel.conditions
        said = (departures(Stability(load(ship, own)), own, False), assumptions(ship, False))
        return ["coefficient k" in " ".join(lines) for lines in said]

    assert (by("actual"), by("imo_k")) == ([False, False], [True, True])


def test_the_assumptions_name_her_own_tanks():
    hopper = tank("Hopper", (0, 5), overflow=[[0, 6, 10]])
    spaces = [hopper, tank("A", (5, 9), content="cargo") | {"connected_to": ["B"]}, tank("B", (9, 12))]
    text = " ".join(assumptions(barge(spaces=spaces, damage={"limit_cargo": "none"}), True))
    assert all(words in text for words in ("overflow are empty: 'Hopper'", "'A' with 'B'", "cargo tanks are empty"))
    assert assumptions(barge(), False) == ["She is upright, in water of 1.000 t/m³."]


def test_a_row_does_not_pass_where_the_limit_does_not_cover_her():
    (row,) = limiting_kg(barge(tables=ONE_DRAUGHT, tcg=0.02)).conditions
    assert (row.status, row.verdict, row.point.envelope.allows(row.kg)) == ("not_evaluated", "pass", True)


def test_a_row_does_not_pass_if_a_stage_of_its_transfer_fails():
    condition = {"name": "Test", "stages": [{"name": "Filling", "tanks": {"Wide": 5}}]}
    ship = barge(spaces=[tank("Wide", (10, 50))], conditions=[condition], tables=ONE_DRAUGHT, kg=3.5)
    (row,) = limiting_kg(ship).conditions
    assert (row.status, row.outside, row.margin > 0) == ("fail", [], True)


def test_in_fresh_water_the_index_is_read_at_her_salt_water_draught():
    result = fault_limits("fresh_water")
    river, (at_sea,) = result.conditions[0], result.curves[0].points
    assert (river.point.draught, river.point.displacement, river.water_density) == pytest.approx((4.1, 6560, 1.0))
    assert river.point.limits[-1].max_kg == pytest.approx(at_sea.limits[-1].max_kg)
    assert (river.point.limits[-1].id, river.status) == ("solas.subdivision", "pass")
    assert "water of 1.000 t/m³" in table_csv(tables_in(limit_blocks(result))["conditions"]).decode()


def test_the_damage_limit_of_a_condition_is_for_its_own_water():
    keys = {
        "spaces": [
            tank("Cargo", (20, 40), (-3, 3), content="cargo"),
            {"name": "Aft", "boxes": [box((0, 9), (-6, 6), (0, 10))]},
        ]
    }
    keys |= {"tables": ONE_DRAUGHT, "draught": 3, **listed(["Cargo"], ["Aft"])}
    conditions = [{"name": "Test", "tanks": {"Cargo": 60}}]
    (lake,) = limiting_kg(barge(conditions=conditions, **keys)).conditions
    visiting = barge(conditions=[conditions[0] | {"water_density": 1.0}], water_density=1.025, **keys)
    assert limiting_kg(visiting).conditions[0].point == lake.point


def test_the_curves_are_for_the_vessels_water_whatever_their_basis_floats_in():
    hull = {"name": "Hull", "points": [[0, 0], [60, 0], [60, 30], [0, 30]]}

    def curves(**keys):
        return limiting_kg(
            barge(tables=ONE_DRAUGHT, windage=[hull], conditions=[{"name": "A", **STACK, **keys}])
        ).curves

    assert curves(water_density=1.03)[1] == curves()[1]


@cache
def trimmed_limits():
    return limiting_kg(barge(tables={"limit_draughts": [3, 4], "trims": [-1, 0, 3]}, criteria=["is2008_general"]))


def test_the_envelope_over_all_trims():
    result = trimmed_limits()
    (curves,) = result.curves
    light = curves.all_trims[0]
    assert (light.draught, light.trim, light.envelope.max_kg) == pytest.approx((3, 0, 5.5 - 0.15), abs=1e-4)
    for own in curves.all_trims:
        points = [point for point in curves.points if point.draught == own.draught]
        assert own.envelope.max_kg == min(point.envelope.max_kg for point in points)
        assert own.min_gm == max(point.min_gm for point in points)
    assert len(tables_in(limit_blocks(result, brief=True))["limits-all-trims"].rows) == 2


def test_a_trim_without_a_limit_leaves_none_over_all_trims():
    vents = [{"name": "Aft", "at": [0, 6, 8.2], "kind": "unprotected"}]
    (curves,) = limiting_kg(barge(tables={"limit_draughts": [4], "trims": [0, 3]}, openings=vents)).curves
    (own,) = curves.all_trims
    assert (curves.points[0].envelope.status, own.envelope.status, own.trim, own.min_gm) == (
        "found",
        "no_kg_passes",
        3,
        None,
    )


def test_the_master_keeps_to_the_stricter_row():
    """At 3 m GM governs, and KM is convex in the draught: a straight line between the rows lies above the limit."""
    result, km = trimmed_limits(), 3.5 / 2 + 12 / 3.5
    hand = HandCalculation([], 0, 0, 0, 0, 4, 0, 0, [], None, 0.0, 3.5, round(km, 3))
    cos = math.cos(math.radians(30))
    deeper = 5 - (0.055 - 1.5 * (1 / cos + cos - 2)) / (1 - cos)
    assert permitted_kg(hand, result, "Test").highest == pytest.approx(deeper, abs=1e-3)
    assert permitted_kg(replace(hand, km=4.9), result, "Test").highest == pytest.approx(deeper - 0.1, abs=1e-3)
    for change in ({"outside": ["She lists."]}, {"water_density": 1.025}):
        assert permitted_kg(hand, replace(result, conditions=[replace(result.conditions[0], **change)]), "Test") is None


def test_a_result_of_the_first_release_is_still_shown():
    stored = to_json(trimmed_limits(), LimitingKg) | {"assumptions": []}
    del stored["curves"][0]["all_trims"]
    for key in ("outside", "damage_verdict", "water_density"):
        del stored["conditions"][0][key]
    assert "limits-all-trims" not in tables_in(limit_blocks(from_json(LimitingKg, stored)))
