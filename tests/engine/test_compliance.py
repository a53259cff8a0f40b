"""One answer to "does she comply?", which claims no more than was checked."""

import math

import pytest

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.compliance import Flooded, calculate_compliance
from calc_engine.calculate.damage import calculate_damage
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.calculate.vessel import calculate_vessel
from calc_engine.calculate.worst_state import calculate_worst_state
from calc_engine.errors import InputError
from calc_engine.model import Condition, Snapshot, dump, parse_condition, parse_vessel
from calc_engine.rules.damage.instruments import is_probabilistic
from calc_engine.ship import build_ship
from tests.support.booklets import COASTER, box
from tests.support.faults import fault_ship

LADEN = COASTER["conditions"][1]
TIMBER = {"mass": 10, "boxes": box((10, 40), z=(5, 6))}


def coaster(**keys):
    return build_ship(Snapshot(parse_vessel(COASTER | {"conditions": [LADEN], "criteria": None} | keys)))


def standing(result):
    return {instrument.id: instrument.status for instrument in result.instruments}


def first(ship):
    return calculate_vessel(ship, ()).conditions[0]


def test_a_small_cargo_ship_complies_by_her_intact_criteria_and_load_line():
    result = first(coaster(type="general_cargo"))
    assert standing(result) == dict.fromkeys(("is2008_general", "is2008_weather", "load_line"), "met")
    assert result.compliance == "pass"


@pytest.mark.parametrize(
    ("keys", "id", "status"),
    [
        ({"summer_draught": 1.9}, "load_line", "not_met"),
        ({"summer_draught": None}, "load_line", "lacking_data"),
        ({"type": "general_cargo", "criteria": ["is2008_general"]}, "is2008_weather", "lacking_data"),
        ({"passengers": 13, "criteria": ["is2008_general", "is2008_weather"]}, "is2008_passenger", "lacking_data"),
        ({"passengers": 13, "intact": {"crowding": {"moment": 1}}, "service_speed": 5}, "solas.index", "lacking_data"),
        ({"type": "general_cargo", "load_line_length": 80}, "solas.index", "lacking_data"),
        ({"type": "offshore_supply"}, "supply.damage", "not_covered"),
        ({"type": "chemical_tanker", "damage_rules": []}, "damage.ibc", "lacking_data"),
        ({"type": "gas_carrier", "damage": {"excluded_conditions": [LADEN["name"]]}}, "damage.igc", "lacking_data"),
        ({"damage_cases": [{"name": "Hold", "spaces": ["Hold"]}]}, "damage.", "lacking_data"),
    ],
)
def test_an_intact_pass_is_not_compliance(keys, id, status):
    result = first(coaster(**keys))
    assert (result.verdict, standing(result)[id]) == ("pass", status)
    assert result.compliance == ("fail" if status == "not_met" else "not_evaluated")


def test_the_designers_own_criteria_and_a_capsize_count():
    own = [
        {
            "name": "Own",
            "includes": ["is2008_general", "is2008_weather"],
            "criteria": [{"name": "GM", "quantity": "gm", "at_least": 9}],
        }
    ]
    result = first(coaster(type="general_cargo", criteria=["Own"], criteria_sets=own))
    assert standing(result) == {
        "is2008_general": "met",
        "is2008_weather": "met",
        "chosen_criteria": "not_met",
        "load_line": "met",
    }
    flooding = first(
        coaster(
            criteria=["Own"],
            criteria_sets=[{"name": "Own", "includes": ["is2008.gm"]}],
            openings=[{"name": "Door", "at": [5, 5, 1], "kind": "unprotected"}],
        )
    )
    assert (flooding.compliance, standing(flooding)["intact"], standing(flooding)["chosen_criteria"]) == (
        "fail",
        "not_met",
        "met",
    )


def test_an_alternative_stands_in_only_for_a_ship_that_may_use_it():
    chosen = {"criteria": ["is2008_offshore_supply", "is2008_weather"]}
    assert standing(first(coaster(type="general_cargo", **chosen)))["is2008_general"] == "lacking_data"
    assert "is2008_general" not in standing(first(coaster(type="offshore_supply", **chosen)))
    timber = standing(
        first(
            coaster(
                type="general_cargo", conditions=[LADEN | {"criteria": ["is2008_timber"], "intact": {"timber": TIMBER}}]
            )
        )
    )
    assert timber == {"is2008_timber": "met", "load_line": "met"}
    easier = standing(first(coaster(type="general_cargo", criteria=["is2008_general", "is2008_timber"])))
    assert easier["is2008_weather"] == "lacking_data"


def test_an_unknown_tank_is_refused_and_not_left_empty():
    with pytest.raises(InputError, match="there is no tank named 'db'"):
        calculate_condition(coaster(), Condition(name="Typed", tanks={"db": 90}))


def test_a_b60_ship_with_deck_cargo_needs_regulation_27_and_the_index():
    ship = fault_ship("b60_deck_cargo")
    assert is_probabilistic(ship.vessel)
    assert standing(first(ship)).keys() >= {"damage.load_lines", "solas.index"}


@pytest.fixture(scope="module")
def tanker():
    return fault_ship("slow_equalising", subdivision={"equalising_time": 0.5})


def test_damage_is_joined_and_is_never_taken_for_granted(tanker):
    (condition,) = tanker.vessel.conditions
    alone = calculate_condition(tanker, condition, ())
    assert (alone.verdict, alone.compliance, standing(alone)["damage.marpol"]) == (
        "pass",
        "not_evaluated",
        "not_calculated",
    )
    flooded = Flooded(calculate_damage(tanker))
    assert flooded.joined(alone).compliance == flooded.joined_to_other(tanker, condition, alone).compliance == "pass"

    # Another loading under the same name takes nothing from those results.
    other = parse_condition(dump(condition) | {"tanks": {"COT 1": 95, "COT 3": 95}}, tanker.vessel)
    assert (
        standing(flooded.joined_to_other(tanker, other, calculate_condition(tanker, other, ())))["damage.marpol"]
        == "not_calculated"
    )
    slow = first(fault_ship("slow_equalising"))
    assert (slow.verdict, slow.compliance, standing(slow)["damage.marpol"]) == ("pass", "fail", "not_met")


def test_each_condition_stands_by_its_own_cases(tanker):
    (sound,) = tanker.vessel.conditions
    high = dump(sound) | {"name": "High", "items": [{"name": "Deck", "mass": 60, "lcg": 50, "vcg": 190}]}
    ship = fault_ship("slow_equalising", subdivision={"equalising_time": 0.5}, conditions=[dump(sound), high])
    for results in (calculate_vessel(ship, ()).conditions, calculate_compliance(tanker, ship.vessel.conditions)):
        assert [standing(result)["damage.marpol"] for result in results] == ["met", "not_met"]


@pytest.mark.parametrize(
    "keys",
    [
        {"damage_cases": [{"name": "Peak", "spaces": ["Peak"]}]},
        {
            "damage_cases": [{"name": "Peak", "spaces": ["Peak"]}],
            "damage_rules": [{"rule": "marpol", "generate": False}],
        },
        {"damage": {"switched_off": ["Peak"]}},
        {"damage_rules": [{"rule": "marpol", "side_penetration": 3.1}]},
        {"damage_rules": [{"rule": "marpol", "bottom_height": 1}]},
    ],
)
def test_some_of_a_rules_cases_are_not_the_rule(keys):
    assert (
        standing(first(fault_ship("slow_equalising", subdivision={"equalising_time": 0.5}, **keys)))["damage.marpol"]
        == "lacking_data"
    )


def test_any_loading_is_held_against_the_minimum_gm():
    ship = fault_ship("fresh_water")
    index, own = calculate_subdivision(ship), ship.vessel.conditions[0]
    spare = index.conditions[0].condition.gm - index.conditions[0].minimum_gm
    flooded, mass = Flooded(None, index), calculate_condition(ship, own, ()).displacement

    def with_less_gm(loss):
        surface = {"name": "Surface", "mass": 0, "lcg": 0, "vcg": 0, "free_surface_moment": loss * mass}
        other = parse_condition(dump(own) | {"items": [*dump(own).get("items", ()), surface]}, ship.vessel)
        return standing(flooded.joined_to_other(ship, other, calculate_condition(ship, other, ())))["solas.minimum_gm"]

    assert [with_less_gm(spare + more) for more in (-0.005, 0.005)] == ["met", "not_met"]


def box_tanker(cargo_tanks, **keys):
    """100 × 20 × 12 m, with 80 m of cargo tanks over a double bottom 1 m high."""
    ends = [-10 + 20 * at / cargo_tanks for at in range(cargo_tanks + 1)]
    cargo = {"content": "cargo", "density": 0.8}
    spaces = [
        {"name": f"C{at}", "boxes": box((10, 90), ends[at : at + 2], (1, 12)), "tank": cargo}
        for at in range(cargo_tanks)
    ]
    spaces += [
        {"name": f"B{y}", "boxes": box((10, 90), (y, y + 5)), "tank": {"content": "ballast", "density": 1.025}}
        for y in (-10, -5, 0, 5)
    ]
    vessel = {
        "name": "Tanker",
        "type": "oil_tanker",
        "length_bp": 100,
        "breadth": 20,
        "depth": 12,
        "summer_draught": 9,
        "hull": {"boxes": box((0, 100), (-10, 10), (0, 12))},
        "spaces": spaces,
        "damage_rules": [],
        "lightship": {"mass": 4000, "lcg": 50, "vcg": 6.5},
        "conditions": [{"name": "Ballast", "tanks": {"B0": 100, "B-5": 100}}],
    }
    return build_ship(Snapshot(parse_vessel(vessel | keys)))


@pytest.mark.parametrize(("cargo_tanks", "verdict"), [(1, "fail"), (4, "pass")])
def test_the_worst_state_of_a_box_tanker(cargo_tanks, verdict):
    ship = box_tanker(cargo_tanks)
    state = calculate_worst_state(ship)
    assert state.draught == pytest.approx(20 / math.sqrt(6), abs=0.025)
    displacement, ballast, depth = 1.025 * 2000 * state.draught, 0.01 * 1600 * 1.025, 0.9799 * 11
    cargo = displacement - 4000 - ballast
    density = cargo / (1600 * depth)
    kg = (4000 * 6.5 + ballast * 0.005 + cargo * (1 + depth / 2)) / displacement
    surfaces = density * 80 * 20**3 / 12 / cargo_tanks**2 + 1.025 * 4 * 80 * 5**3 / 12
    gm = state.draught / 2 + 400 / 12 / state.draught - kg - surfaces / displacement
    assert state.density == pytest.approx(density, rel=1e-6)
    assert next(c.actual for c in state.condition.criteria if c.id == "marpol27.gm") == pytest.approx(gm, abs=1e-5)
    assert state.verdict == verdict
    result = calculate_condition(ship, ship.vessel.conditions[0], ())
    assert standing(result)["marpol_27"] == "met"
    assert standing(result)["marpol_27.worst_state"] == {"pass": "met", "fail": "not_met"}[verdict]


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({"deadweight": 5000, "keel_laid": "1999-08-01"}, "pass"),
        ({"deadweight": 4999}, "not_applicable"),
        ({"keel_laid": "1999-07-31"}, "not_applicable"),
        ({"type": "chemical_tanker"}, "not_applicable"),
        ({"summer_draught": None}, "not_evaluated"),
        ({"summer_draught": 2, "deadweight": 6000}, "not_evaluated"),
        ({"spaces": [], "conditions": []}, "not_evaluated"),
    ],
)
def test_whose_worst_state_is_judged(keys, verdict):
    assert calculate_worst_state(box_tanker(4, **keys)).verdict == verdict


def test_a_trim_does_not_hide_the_worst_state():
    def state(lcg):
        return calculate_worst_state(box_tanker(2, lightship={"mass": 4000, "lcg": lcg, "vcg": 6.5}))

    level, trimmed = state(50), state(42)
    assert trimmed.condition.trim == pytest.approx(0, abs=1e-3)
    assert (trimmed.verdict, trimmed.condition.gm_fluid) == (
        level.verdict,
        pytest.approx(level.condition.gm_fluid, abs=1e-4),
    )


def test_an_easier_way_is_named_or_is_not_enough():
    eased = first(coaster(type="general_cargo", intact={"wind_pressure": 300}))
    assert [own.id for own in eased.instruments if "At 300 Pa" in own.reason] == ["is2008_weather"]
    by_formula = first(coaster(type="fishing", criteria=["is2008_fishing_small"]))
    assert standing(by_formula)["is2008_fishing"] == "lacking_data"
